package benchmarks

import (
	"fmt"
	"slices"
	"strings"
)

// table1 is the models of Table 1 in Lee, Lim, Seong and Park, "Postsolving in
// interior-point methods", with its ratios of postsolving to presolving time.
var table1 = []paperRow{
	{"25fv47", 0.17}, {"cycle", 0.08}, {"czprob", 0.06}, {"d2q06c", 0.07}, {"d6cube", 0.05}, {"degen3", 0.17},
	{"dfl001", 0.11}, {"greenbeb", 0.13}, {"nesm", 0.13}, {"pilotja", 0.11}, {"sctap3", 0.14}, {"ship12l", 0.02},
	{"stocfor3", 0.25}, {"wood1p", 0.14}, {"cre-d", 0.28}, {"ken-13", 0.22}, {"pds-20", 0.02}, {"osa-30", 0.14},
	{"ch", 0.09}, {"cq9", 0.08}, {"ge", 0.09}, {"nl", 0.08},
}

type paperRow struct {
	name  string
	ratio float64
}

// placeInPaper returns a model's index in table1, or −1.
func placeInPaper(name string) int {
	return slices.IndexFunc(table1, func(r paperRow) bool { return bare(r.name) == bare(name) })
}

// selectTable1 picks the paper's models, in its order.
func selectTable1(files []string) ([]string, error) {
	selected := make([]string, len(table1))
	for _, file := range files {
		if k := placeInPaper(nameOf(file)); k >= 0 && selected[k] == "" {
			selected[k] = file
		}
	}
	var missing []string
	for k, file := range selected {
		if file == "" {
			missing = append(missing, table1[k].name)
		}
	}
	if missing != nil {
		return nil, fmt.Errorf("these models of Table 1 were not found: %s; make models fetches them",
			strings.Join(missing, ", "))
	}
	return selected, nil
}
