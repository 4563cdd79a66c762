package randprog

// algebra gives a program's operations their meaning on the numbers T.
type algebra[T any] interface {
	constant(v float64) T
	operate(kind exprKind, a, b T) T
	compare(kind condKind, a, b T) bool
	// clause decides c as a whole, if the algebra can.
	clause(c *cond, f *frame[T]) (holds, ok bool)
}

// frame is one call of a function.
type frame[T any] struct {
	algebra[T]
	program *Program
	x       []T
	array   *[cells]T
	scalars [variables]T
	counter int
	result  T
}

func interpret[T any](p *Program, m algebra[T], x []T) T {
	top := frame[T]{algebra: m, program: p, x: x, array: &[cells]T{x[2], m.constant(0.25), m.constant(0)}}
	return top.call(0, x[0])
}

func (f *frame[T]) call(n int, argument T) T {
	callee := frame[T]{algebra: f.algebra, program: f.program, x: f.x, array: f.array}
	callee.scalars = [variables]T{argument, f.x[1], f.constant(0.5)}
	callee.run(f.program.functions[n])
	return callee.result
}

// run returns the kind of the jump that ended the block, or assign for none.
func (f *frame[T]) run(block []stmt) stmtKind {
	for _, s := range block {
		jump := assign
		switch s.kind {
		case assign:
			*f.place(s.target) = f.eval(s.value)
		case increase:
			*f.place(s.target) = f.operate(sum, *f.place(s.target), f.eval(s.value))
		case call:
			*f.place(s.target) = f.call(s.n, f.eval(s.value))
		case branch, choice:
			if f.holds(s.test) {
				jump = f.run(s.body)
			} else {
				jump = f.run(s.other)
			}
		case loop:
			jump = f.repeat(s)
		case result:
			f.result = f.eval(s.value)
			return result
		default:
			return s.kind
		}
		if jump != assign {
			return jump
		}
	}
	return assign
}

func (f *frame[T]) repeat(s stmt) stmtKind {
	defer func(outer int) { f.counter = outer }(f.counter)
	for f.counter = 0; f.counter < s.n; f.counter++ {
		switch f.run(s.body) {
		case result:
			return result
		case leave:
			return assign
		}
	}
	return assign
}

func (f *frame[T]) place(e *expr) *T {
	if e.kind == variable {
		return &f.scalars[e.index]
	}
	return &f.array[(e.index+f.counter)%cells]
}

func (f *frame[T]) eval(e *expr) T {
	switch e.kind {
	case constant:
		return f.constant(e.value)
	case input:
		return f.x[e.index]
	case variable, element:
		return *f.place(e)
	case counter:
		return f.constant(float64(f.counter))
	}
	a := f.eval(e.a)
	b := a
	if e.b != nil {
		b = f.eval(e.b)
	}
	switch e.kind {
	case quotient:
		b = f.operate(sum, f.constant(1), f.operate(product, b, b))
	case root:
		a = f.operate(sum, f.constant(1), f.operate(product, a, a))
	}
	return f.operate(e.kind, a, b)
}

func (f *frame[T]) holds(c *cond) bool {
	if c.clause {
		if holds, ok := f.clause(c, f); ok {
			return holds
		}
	}
	switch c.kind {
	case even:
		return f.counter%2 == 0
	case and:
		return f.holds(c.left) && f.holds(c.right)
	case or:
		return f.holds(c.left) || f.holds(c.right)
	case not:
		return !f.holds(c.left)
	}
	return f.compare(c.kind, f.eval(c.a), f.eval(c.b))
}
