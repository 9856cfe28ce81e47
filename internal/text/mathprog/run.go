package mathprog

import "fmt"

func (e *evaluator) runAll(statements []*statement) {
	for _, s := range statements {
		e.run(s)
	}
}

func (e *evaluator) run(s *statement) {
	switch s.kind {
	case generateStatement:
		e.generate(s.object)
	case tableInStatement:
		e.readTable(s)
	case tableOutStatement:
		e.writeTable(s)
	case checkStatement:
		e.each(s.domain, func() bool { e.check(s.items[0]); return true })
	case forStatement:
		e.each(s.domain, func() bool { e.runAll(s.body); return true })
	case displayStatement:
		e.say(fmt.Sprintf("Display statement at line %d", s.line()))
		e.each(s.domain, func() bool { e.display(s.items); return true })
	case printfStatement:
		to := e.stream(s)
		e.each(s.domain, func() bool { e.printf(to, s.items); return true })
	}
}

func (e *evaluator) check(test *node) {
	if e.truth(test) {
		return
	}
	cause := "this check fails"
	if test.op == compareOp && !test.volatile {
		cause += fmt.Sprintf(": %s is not %s %s",
			e.symbol(e.scalar(test.args[0])), test.relation, e.symbol(e.scalar(test.args[1])))
	}
	e.fail(test, cause)
}
