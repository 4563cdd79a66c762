package translate

import (
	"regexp"
	"strings"
)

var (
	helperLess = regexp.MustCompile(`LESS\(([^,]+), ([^)]+)\)`)
	helperWord = regexp.MustCompile(`\bT\b|\b(math|num)\.\w+|@\w+`)
)

// helpers are what generated files define for themselves. In each, LESS is a
// comparison in the mode of its use, and @Name calls another.
var helpers = map[string]string{
	"Abs":      "(a T) T {\nvar zero T\nif LESS(a, zero) {\nreturn a.Neg()\n}\nreturn a.AddConst(0)\n}",
	"Min":      "(a, b T) T {\nif LESS(b, a) || math.IsNaN(b.Float64()) {\nreturn b\n}\nreturn a\n}",
	"Max":      "(a, b T) T {\nif LESS(a, b) || math.IsNaN(b.Float64()) {\nreturn b\n}\nreturn a\n}",
	"Dim":      "(a, b T) T {\nvar zero T\nreturn @Max(a.Sub(b), zero)\n}",
	"Less":     "(a, b T) bool {\nreturn LESS(a, b)\n}",
	"Compare":  "(a, b T) int {\nif LESS(a, b) {\nreturn -1\n}\nif LESS(b, a) {\nreturn 1\n}\nreturn 0\n}",
	"Copysign": "(a, sign T) T {\nvar zero T\nif a = @Abs(a); LESS(sign, zero) {\nreturn a.Neg()\n}\nreturn a\n}",
	"FMA":      "(a, b, c T) T {\nr := a.Mul(b).Add(c)\nif exact := math.FMA(a.Float64(), b.Float64(), c.Float64()); !math.IsInf(exact, 0) {\nr = r.AddConst(exact - r.Float64())\n}\nreturn r\n}",
	"Sincos":   "(a T) (sin, cos T) {\nreturn num.Sin(a), num.Cos(a)\n}",
	"Ldexp":    "(a T, exp int) T {\nreturn a.MulConst(math.Ldexp(1, exp/2)).MulConst(math.Ldexp(1, exp-exp/2))\n}",
	"Modf":     "(a T) (whole, fraction T) {\nn := math.Trunc(a.Float64())\nreturn num.Const[T](n), a.AddConst(-n)\n}",
	"SliceMin": "(v []T) T {\nr := v[0]\nfor _, e := range v[1:] {\nr = @Min(r, e)\n}\nreturn r\n}",
	"SliceMax": "(v []T) T {\nr := v[0]\nfor _, e := range v[1:] {\nr = @Max(r, e)\n}\nreturn r\n}",
	// Up to 12 elements this is the insertion sort of package slices.
	"Sort": "(v []T) {\ngap := 1\nfor gap*12 < len(v) {\ngap = 3*gap + 1\n}\nfor ; gap > 0; gap /= 3 {\nfor i := gap; i < len(v); i++ {\n" +
		"for j := i; j >= gap && LESS(v[j], v[j-gap]); j -= gap {\nv[j], v[j-gap] = v[j-gap], v[j]\n}\n}\n}\n}",
}

func (w *writer) helper(name string) string {
	hint, less := name, "${1}.Less(${2})"
	if w.crisp {
		hint, less = "Crisp"+name, "${1}.Float64() < ${2}.Float64()"
	}
	return w.define(w.out, w.out.pkg.Types, "helper "+hint, hint, func(out *file, full string) {
		text := helperLess.ReplaceAllString(helpers[name], less)
		text = helperWord.ReplaceAllStringFunc(text, func(word string) string {
			switch pkg, member, _ := strings.Cut(word, "."); {
			case word == "T":
				return out.param
			case pkg == "math":
				return out.imported("math", "math") + "." + member
			case pkg == "num":
				return out.num(member)
			}
			return w.piecewise(word[1:])
		})
		out.declare("func %s%s%s", full, out.constraint(), text)
	})
}
