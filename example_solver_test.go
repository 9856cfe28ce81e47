package lpabo_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/lp"
)

func mustStart(b *lp.Builder) *lpabo.Solver {
	model, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}
	solver, err := lpabo.NewSolver(model, lpabo.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return solver
}

func mustSolve(solver *lpabo.Solver) *lpabo.Result {
	result, err := solver.Solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	return result
}

func ExampleSolver() {
	inf := math.Inf(1)
	b := lp.Builder{Sense: lp.Maximize}
	chairs, tables := b.AddVar("chairs", 45, 0, inf), b.AddVar("tables", 80, 0, inf)
	b.AddConstraint("timber", -inf, 400, chairs.Times(5), tables.Times(20))
	b.AddConstraint("labour", -inf, 450, chairs.Times(10), tables.Times(15))
	solver := mustStart(&b)
	fmt.Println(mustSolve(solver).Objective)

	paint := solver.AddConstraint("paint", -inf, 32, chairs.Times(1), tables.Times(1))
	result := mustSolve(solver)
	fmt.Println(result.Objective, result.Value[chairs], "chairs after", result.Pivots, "pivot")

	solver.RemoveConstraint(paint)
	solver.SetSides(paint, 0, 40)
	_, err := solver.Solve(context.Background())
	fmt.Println(err)
	fmt.Println(mustSolve(solver).Objective)
	// Output:
	// 2200
	// 2000 16 chairs after 1 pivot
	// SetSides: constraint 2 has been removed
	// 2200
}

// Cutting stock by column generation (Gilmore and Gomory). Each column is a way to cut a roll. The
// duals price the widths, and a knapsack finds the pattern that is worth most at those prices.
func ExampleSolver_cuttingStock() {
	const roll = 100
	widths, demands, inf := []int{45, 36, 31, 14}, []float64{97, 610, 395, 211}, math.Inf(1)

	var b lp.Builder
	var orders []lp.Constraint
	for k, width := range widths {
		orders = append(orders, b.AddConstraint("", demands[k], inf))
		b.AddColumn("", 1, 0, inf, orders[k].Times(float64(roll/width))) // one width to a roll
	}
	solver := mustStart(&b)
	for {
		result := mustSolve(solver)

		// worth[w] is that of the best pattern of at most width w, and pieces[w] its entries.
		var worth [roll + 1]float64
		var pieces [roll + 1][]lp.Entry
		for w := range worth {
			for k, width := range widths {
				if rest := w - width; rest >= 0 && worth[rest]+result.Dual[orders[k]] > worth[w] {
					worth[w] = worth[rest] + result.Dual[orders[k]]
					pieces[w] = append([]lp.Entry{orders[k].Times(1)}, pieces[rest]...)
				}
			}
		}
		if worth[roll] <= 1+1e-9 { // no pattern is worth more than the roll that it takes
			fmt.Printf("%.2f rolls\n", result.Objective)
			return
		}
		solver.AddColumn("", 1, 0, inf, pieces[roll]...) // entries in one row add up
	}
	// Output: 452.25 rolls
}

// Benders' decomposition. The master problem builds two kinds of plant. For each scenario of demand,
// a subproblem runs them, and returns a cut: from its duals, or from its ray if they are too small.
func ExampleSolver_benders() {
	building, running, inf := []float64{10, 4}, []float64{2, 11}, math.Inf(1)
	demands, chances := []float64{30, 50, 80}, []float64{0.3, 0.5, 0.2}

	var plan, run lp.Builder
	var capacities []lp.Var
	var limits []lp.Constraint
	demand := run.AddConstraint("demand", 0, inf)
	for k := range building {
		capacities = append(capacities, plan.AddVar("", building[k], 0, inf))
		limits = append(limits, run.AddConstraint("", -inf, 0))
		run.AddColumn("", running[k], 0, inf, demand.Times(1), limits[k].Times(1))
	}
	var estimates []lp.Var // of each scenario's running cost
	for _, chance := range chances {
		estimates = append(estimates, plan.AddVar("", chance, 0, inf))
	}

	master, sub := mustStart(&plan), mustStart(&run)
	for {
		proposal, cuts := mustSolve(master), 0
		for k, limit := range limits {
			sub.SetSides(limit, -inf, proposal.Value[capacities[k]])
		}
		for s, needed := range demands {
			sub.SetSides(demand, needed, inf)
			result := mustSolve(sub)

			// With y the duals, the estimate is at least yᵀsides. With y a ray, 0 is.
			y, terms := result.RowRay, []lp.Term(nil)
			if result.Status == lp.Optimal {
				if result.Objective <= proposal.Value[estimates[s]]+1e-9 {
					continue
				}
				y, terms = result.Dual, []lp.Term{estimates[s].Times(1)}
			}
			for k, limit := range limits {
				terms = append(terms, capacities[k].Times(-y[limit]))
			}
			master.AddConstraint("", y[demand]*needed, inf, terms...)
			cuts++
		}
		if cuts == 0 {
			fmt.Printf("build %.0f, at an expected cost of %.0f\n",
				proposal.Value[:len(capacities)], proposal.Objective)
			return
		}
	}
	// Output: build [50 30], at an expected cost of 774
}
