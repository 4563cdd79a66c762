package generic

import (
	"fmt"
	"go/constant"
	"go/token"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/spell"
)

// This is the arithmetic of the forms. Both must round alike, to the bit.

// exact spells an operand as a number. The conversion keeps a machine from fusing a product in it with a sum.
func (w *writer) exact(o operand) string {
	if o.Active() {
		return w.Number(o)
	}
	text := w.Bare(o)
	if float := w.Universal("float64") + "("; (o.Constant == nil || !w.form.taped) && !isCall(text, float) {
		text = float + text + ")"
	}
	if w.form.taped {
		return "(" + w.Num() + "{V: " + text + "})"
	}
	return text
}

// isCall reports whether the text is sure to be one call, which starts with head.
func isCall(text, head string) bool {
	argument, ok := strings.CutPrefix(text, head)
	return ok && strings.Index(argument, ")") == len(argument)-1
}

// operation spells a sum, a difference, a product or a quotient.
func (w *writer) operation(op token.Token, a, b operand) string {
	switch x, y := w.exact(a), w.exact(b); {
	case !w.form.taped && (op == token.MUL || op == token.QUO): // A quotient by a power of 2 becomes a product.
		return fmt.Sprintf("%s(%s %s %s)", w.Universal("float64"), x, op, y)
	case !w.form.taped:
		return fmt.Sprintf("(%s %s %s)", x, op, y)
	case op == token.ADD && a.Active() != b.Active():
		return w.form.method("Shift", x, y)
	case op == token.SUB && !b.Active() && (b.Constant == nil || constant.Sign(b.Constant) != 0): // No constant is -0.
		return w.form.method("Shift", x, fmt.Sprintf("(%s{V: -%s(%s)})", w.Num(), w.Universal("float64"), w.Bare(b)))
	default:
		return w.form.method(arithmeticNames[op], x, y)
	}
}

func (w *writer) negated(number string) string {
	if w.form.taped {
		return w.form.method("Mul", number, "("+w.Num()+"{V: -1})")
	}
	return "(-" + number + ")"
}

// single spells a number rounded to a float32.
func (w *writer) single(number string) string {
	rounded := w.Universal("float64") + "(" + w.Universal("float32") + "(%s))"
	if !w.form.taped {
		return fmt.Sprintf(rounded, number)
	}
	return w.Define("single", "single", func(name string) string {
		return fmt.Sprintf("// %s rounds to a float32.\nfunc %[1]s(a %[2]s) %[2]s {\na.V = %s\nreturn a\n}", name, w.Num(), fmt.Sprintf(rounded, "a.V"))
	}) + "(" + number + ")"
}

// elementary spells a function of package math.
func (w *writer) elementary(name string, numbers []string) string {
	if w.form.taped {
		f := w.Define("function "+name, name, func(variable string) string {
			return fmt.Sprintf("var %s = %s(%q)", variable, w.Runtime("Function"), name)
		})
		return w.form.method("Call", append([]string{f}, append(numbers, "("+w.Num()+"{})")[:2]...)...)
	}
	text := w.math(name, numbers...)
	if name == "Lgamma" {
		return fmt.Sprintf("func(log %s, _ %s) %[1]s { return log }(%[3]s)", w.Universal("float64"), w.Universal("int"), text)
	}
	return text
}

func (w *writer) math(name string, args ...string) string {
	return w.Imported("math", "math") + "." + spell.Upper(name) + "(" + strings.Join(args, ", ") + ")"
}
