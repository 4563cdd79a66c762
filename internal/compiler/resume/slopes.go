package resume

import (
	"fmt"
	"strings"
)

// slopes has the partials of the common functions at a and b, where their value is v. A slope that is infinite is
// taken as 0 by Over: under noise, an argument that lies exactly at such a point does not move with the inputs.
var slopes = map[string][2]string{
	"Abs":   {"math.Copysign(1, @a)"},
	"Exp":   {"min(@v, math.MaxFloat64)"}, // so that 1/(1+eˣ) has the slope 0 where eˣ overflows
	"Expm1": {"min(math.Exp(@a), math.MaxFloat64)"},
	"Log":   {"Over(1, @a)"},
	"Log1p": {"Over(1, 1+@a)"},
	"Sqrt":  {"Over(0.5, @v)"},
	"Sin":   {"math.Cos(@a)"},
	"Cos":   {"-math.Sin(@a)"},
	"Tanh":  {"1 - @v*@v"},
	"Atan":  {"1 / (1 + @a*@a)"},
	"Erf":   {"2 / math.SqrtPi * math.Exp(-@a*@a)"},
	"Erfc":  {"-2 / math.SqrtPi * math.Exp(-@a*@a)"},
	"Hypot": {"Over(@a, @v)", "Over(@b, @v)"},
	"Pow":   {"@b * Over(@v, @a)", "PowSlope(@a, @v)"},
}

func (p *program) math(name string) string { return p.Imported("math", "math") + "." + name }

// elementary computes a function for boundaries, whose forms both take its value from package math.
func (s *statement) elementary(name, a, b string, wantA, wantB bool) (v string, partials []string) {
	switch name {
	case "Lgamma":
		v = s.numbered("f", len(s.lines))
		s.lines = append(s.lines, fmt.Sprintf("%s, _ := %s(%s)", v, s.math(name), a))
	case "Pow", "Hypot", "Atan2", "Mod", "Remainder":
		v = s.let("%s(%s, %s)", s.math(name), a, b)
	default:
		v = s.let("%s(%s)", s.math(name), a)
	}
	partials = []string{"_", "_"}
	formulas, common := slopes[name]
	for i, wanted := range []bool{wantA, wantB} {
		if wanted && common {
			partials[i] = s.let("%s", strings.NewReplacer("@a", a, "@b", b, "@v", v, "math.", s.math(""), "min", s.Universal("min"),
				"Over", s.Runtime("Over"), "PowSlope", s.Runtime("PowSlope")).Replace(formulas[i]))
		} else if wanted {
			partials[i] = v + "ab"[i:i+1]
		}
	}
	if !common && (wantA || wantB) {
		s.lines = append(s.lines, fmt.Sprintf("_, %s, %s := %s(%s, %s, %v, %v)", partials[0], partials[1], s.function(name), a, b, wantA, wantB))
	}
	return v, partials
}
