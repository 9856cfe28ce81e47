package option

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/face/files"
	"github.com/lpabo/lpabo/internal/text/input"
)

// parse goes by the field's type. It leaves alone the fields that [List.Finish] sets.
func (o *Option) parse(text string) (err error) {
	if o.Choices() != nil {
		return o.choose(text)
	}
	switch to := o.value.Addr().Interface().(type) {
	case *bool:
		if *to = true; o.Argument == "" {
			*to, err = strconv.ParseBool(text)
		}
	case *io.Writer:
		_, err = strconv.ParseBool(text)
	case *string:
		*to = text
	case *[]string:
		*to = append(*to, text)
	case *int:
		*to, err = parseCount(text)
	case **int:
		*to = new(int)
		**to, err = parseCount(text)
	case *int64:
		*to, err = parseBytes(text)
	case *time.Duration:
		*to, err = parseSeconds(text)
	case *float64:
		*to, err = parseAmount(text, o.Argument == "SHARE")
	case **float64:
		n, fault := files.ParseNumber(text)
		*to, err = &n.Value, fault
	case **big.Rat:
		*to, err = parseFraction(text)
	case *[4]float64:
		err = parseNumbers(text, to[:])
	}
	return err
}

// choose gives a number the place of its word. So a bool is true for the second word.
func (o *Option) choose(word string) error {
	switch k := slices.Index(o.Choices(), word); {
	case k < 0:
		return errors.New("it must be one of " + strings.Join(o.Choices(), ", "))
	case o.value.Kind() == reflect.String:
		o.value.SetString(word)
	case o.value.Kind() == reflect.Bool:
		o.value.SetBool(k > 0)
	default:
		o.value.SetInt(int64(k))
	}
	return nil
}

// parseCount also takes 1e6 and 5.0, as other programs write a count.
func parseCount(text string) (int, error) {
	const most = 1 << 53 // beyond which a count is as good as none
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !(v >= 0) || v != math.Floor(v) {
		return 0, errors.New("it must be a whole number, 0 or more")
	}
	return int(min(v, most, math.MaxInt)), nil
}

// parseBytes takes a size such as 512M or 2GiB. Its units are powers of 1024.
func parseBytes(text string) (int64, error) {
	const largest = 1 << 62
	digits := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	exponent := 0
	if unit := strings.LastIndexAny(digits, "KMGT"); unit >= 0 && unit == len(digits)-1 {
		digits, exponent = digits[:unit], 10*(1+strings.IndexByte("KMGT", digits[unit]))
	}
	v, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if v = math.Ldexp(v, exponent); err != nil || !(v >= 1) {
		return 0, errors.New("it must be a positive size, such as 500M or 2G")
	}
	return int64(min(v, largest)), nil
}

func parseSeconds(text string) (time.Duration, error) {
	const longest = 1e9 // thirty years, and within a Duration
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !(v >= 0) {
		return 0, errors.New("it must be a number of seconds, 0 or more")
	}
	return time.Duration(min(v, longest) * float64(time.Second)), nil
}

func parseAmount(text string, isShare bool) (float64, error) {
	digits, percent := strings.CutSuffix(text, "%")
	n, err := files.ParseNumber(digits)
	v := n.Value
	if err != nil || !(v >= 0) || math.IsInf(v, 0) || percent && !isShare {
		return 0, errors.New("it must be a number, 0 or more")
	} else if percent {
		v /= 100
	}
	return v, nil
}

// parseFraction gives an infinity as the least number that a model takes for one.
func parseFraction(text string) (*big.Rat, error) {
	n, err := files.ParseNumber(text)
	if err == nil && math.IsInf(input.Bound(n).Value, 0) {
		return new(big.Rat).SetFloat64(math.Copysign(accuracy.Infinity, n.Value)), nil
	} else if err == nil && n.Rat() == nil {
		err = fmt.Errorf("%q is no number", text)
	}
	return n.Rat(), err
}

func parseNumbers(text string, into []float64) error {
	fields := strings.Split(text, ",")
	for k, field := range fields {
		n, err := files.ParseNumber(field)
		if err != nil || len(fields) != len(into) {
			return fmt.Errorf("it needs %d numbers, with commas between them", len(into))
		}
		into[k] = n.Value
	}
	return nil
}
