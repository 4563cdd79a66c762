package elementary

import (
	"math"

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/scalar/vast"
)

// Arithmetic as functions, for code that treats all operations alike.
var (
	Add = elem.Extend(elem.Binary("+", sumPartial), farBy(sum(1)))
	Sub = elem.Extend(elem.Binary("-", differencePartial), farBy(sum(-1)))
	Mul = elem.Extend(elem.Binary("*", productPartial), farBy(product))
	Div = elem.Extend(elem.Binary("/", quotientPartial), farBy(quotient))
)

var (
	// WeightProduct multiplies weights.
	WeightProduct = elem.Extend(elem.Weight("WeightProduct", productPartial), farBy(product))
	// WeightSum adds weights.
	WeightSum = elem.Extend(elem.Weight("WeightSum", sumPartial), farBy(sum(1)))
	// WeightDifference subtracts weights.
	WeightDifference = elem.Extend(elem.Weight("WeightDifference", differencePartial), farBy(sum(-1)))
	// WeightQuotient divides weights.
	WeightQuotient = elem.Extend(elem.Weight("WeightQuotient", quotientPartial), farBy(quotient))
	// Single rounds to float32, with the slope 1.
	Single = elem.Extend(elem.Unary("float32", func(x float64) float64 { return float64(float32(x)) },
		func(float64, float64) float64 { return 1 }, func(int, float64) float64 { return 0 }),
		farBy(func(i, _ int, x, _ vast.Float) vast.Float { return line(i, x) }))
	// Zero is 0 whatever its argument, but depends on an input if that does.
	Zero = elem.Binary("Zero", func(int, int, float64, float64) float64 { return 0 })
)

// Times returns a·b, or 0 if either is 0, whatever the other is. It is for formulas in
// which such a zero means that the term is absent.
func Times(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return a * b
}

// Absorbs reports whether a constant operand c keeps f at one value while the other operand
// moves a little. first says which of the two c is. Only 0, 1 and the infinities do that.
func Absorbs(f elem.Func, c float64, first bool, other float64) bool {
	infinite := math.IsInf(c, 0)
	switch f {
	case Zero:
		return true
	case Add, Sub, WeightSum, WeightDifference, Hypot, Atan2:
		return infinite
	case Mul, Div, WeightProduct, WeightQuotient:
		return c == 0 || infinite
	case Pow:
		if first {
			return c == 1 || (c == 0 || infinite) && other != 0
		}
		return c == 0 || infinite && math.Abs(other) != 1
	}
	return false
}

// vastPartial is the derivative of order i in x and j in y.
type vastPartial func(i, j int, x, y vast.Float) vast.Float

func farBy(partial vastPartial) func(elem.Func, vast.Float, vast.Float) vast.Float {
	return func(f elem.Func, x, y vast.Float) vast.Float {
		_, i, j := elem.Orders(f)
		return partial(i, j, x, y)
	}
}

func sum(sign float64) vastPartial {
	return func(i, j int, x, y vast.Float) vast.Float {
		switch {
		case i+j == 0:
			return x.Add(y.Scale(sign))
		case i+j > 1:
			return vast.Float{}
		case j == 1:
			return vast.Of(sign)
		}
		return vast.Of(1)
	}
}

func product(i, j int, x, y vast.Float) vast.Float { return line(i, x).Mul(line(j, y)) }

func quotient(i, j int, x, y vast.Float) vast.Float {
	q := line(i, x).Scale(falling(-1, j))
	for range j + 1 {
		q = q.Div(y)
	}
	return q
}

// line returns the derivative of order n of x itself.
func line(n int, x vast.Float) vast.Float {
	if n == 0 {
		return x
	}
	return vast.Of(falling(1, n))
}

func productPartial(i, j int, x, y float64) float64 {
	switch {
	case i > 1 || j > 1:
		return 0
	case i == 1 && j == 1:
		return 1
	case i == 1:
		return y
	case j == 1:
		return x
	}
	return x * y
}

func sumPartial(i, j int, x, y float64) float64 {
	switch i + j {
	case 0:
		return x + y
	case 1:
		return 1
	}
	return 0
}

func differencePartial(i, j int, x, y float64) float64 {
	return sumPartial(i, j, x, -y) * intPow(-1, j)
}

func quotientPartial(i, j int, x, y float64) float64 {
	return quotient(i, j, vast.Of(x), vast.Of(y)).Float64()
}
