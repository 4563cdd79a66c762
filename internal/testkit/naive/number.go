package naive

import "go/token"

// Number stands in for float64 in Go source. Its zero value is 0.
//
// In v + f(), gc calls f before it reads v. A call such as Add(v, w) would itself
// be moved ahead of later calls, and so read v too early. Arithmetic is therefore
// spelled as a literal of a Term, whose operands gc orders as it does those of an
// operator, and is carried out when the value is needed.
type Number struct{ Term *Term }

// Term is A Op B for one of + - * /, or the constant Value if it has no Op.
type Term struct {
	Op    token.Token
	A, B  Number
	Value float64
	known *Jet
}

func number(a Jet) Number { return Number{&Term{known: &a}} }

func (n Number) jet() Jet {
	t := n.Term
	if t == nil {
		return Jet{}
	}
	if t.known == nil {
		result := Constant(t.Value)
		switch a, b := t.A.jet(), t.B.jet(); t.Op {
		case token.ADD:
			result = a.Plus(b)
		case token.SUB:
			result = a.Plus(b.Negated())
		case token.MUL:
			result = a.Times(b)
		case token.QUO:
			result = a.Over(b)
		}
		t.known = &result
	}
	return *t.known
}

// Model returns a model over Number in the form that Enumerate takes.
func Model(f func(x []Number) Number) func([]Jet) Jet {
	return func(x []Jet) Jet {
		numbers := make([]Number, len(x))
		for i, a := range x {
			numbers[i] = number(a)
		}
		return f(numbers).jet()
	}
}

// Float stands for a constant, or for the result of a call to a library.
func Float(v float64) Number { return Number{&Term{Value: v}} }

// Numeric stands for the constraint int | float64.
type Numeric interface{ int | Number }

// Compare stands for a op b.
func Compare[E Numeric](a E, op token.Token, b E) bool {
	if n, ok := any(a).(int); ok {
		return crisp(float64(n), op, float64(any(b).(int)))
	}
	return any(a).(Number).jet().Compare(op, any(b).(Number).jet())
}

// Update stands for *p op= b. For ints, op must be +.
func Update[E Numeric](p *E, op token.Token, b E) {
	switch p := any(p).(type) {
	case *int:
		*p += any(b).(int)
	case *Number:
		*p = Number{&Term{Op: op, A: *p, B: any(b).(Number)}}
	}
}

// UpdateEntry stands for m[key] op= b.
func UpdateEntry[K comparable](m map[K]Number, key K, op token.Token, b Number) {
	m[key] = Number{&Term{Op: op, A: m[key], B: b}}
}

// Sin stands for math.Sin.
func Sin(a Number) Number { return number(a.jet().Sin()) }

// Tanh stands for math.Tanh.
func Tanh(a Number) Number { return number(a.jet().Tanh()) }

// Abs stands for math.Abs.
func Abs(a Number) Number { return number(a.jet().Abs()) }

// Min stands for min and math.Min.
func Min(a, b Number) Number { return number(a.jet().Min(b.jet())) }

// Max stands for max and math.Max.
func Max(a, b Number) Number { return number(a.jet().Max(b.jet())) }
