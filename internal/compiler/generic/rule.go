package generic

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

// byRule spells a call of a function that is known by a rule, with active numbers.
func (w *writer) byRule(in *analysis.Instance, args arguments) operand {
	var numbers []string
	for _, o := range args.list {
		if o.Type != nil && analysis.IsFloat(o.Type) {
			numbers = append(numbers, w.Number(o))
		}
	}
	result, manner := append(in.Returned(), place{})[0], in.Manner(token.NoPos)
	if w.form != nil {
		if o, differs := w.formRule(in, args, numbers, result); differs {
			return o
		}
	}
	switch in.Rule.Kind {
	case analysis.Elementary:
		return spell.Numeric(w.Library("num", in.Rule.Name)+"("+strings.Join(numbers, ", ")+")", result.Type)
	case analysis.Kink:
		return w.kink(in.Rule.Name, manner, numbers, result.Type, args.pos)
	case analysis.Rounding:
		return plain(w.round(in.Rule.Name, manner, numbers[0], args.pos), result.Type)
	case analysis.Below:
		return plain(fmt.Sprintf("%s(%s, %s)", w.Runtime("Below"), spell.Factor(manner), strings.Join(numbers, ", ")), result.Type)
	case analysis.Apart:
		return plain(w.Runtime("Apart")+"("+strings.Join(numbers, ", ")+")", result.Type)
	case analysis.Supplied:
		head, params, results := w.Supplied(in)
		if w.form != nil && in.Translated { // which ends with the engine, by the name that code which resumes has for it
			head = strings.TrimSuffix(head, w.Local("m")+", ") + w.form.engine + ", "
		}
		if in.Func.Signature.Recv() != nil {
			args.list[0] = adjusted(args.list[0], params[0].Type)
		}
		return w.apply(head, args, params, results, in.Func.Signature.Variadic())
	case analysis.Bare:
		return plain("("+w.Bare(args.list[0])+")", result.Type)
	case analysis.Probe:
		return plain(w.Runtime("Smoothed")+"("+numbers[0]+")", result.Type)
	case analysis.Drops:
		if in.Translated {
			return w.apply(fmt.Sprintf("func(_, _ %s) {}(", w.Plain(types.NewInterfaceType(nil, nil))), arguments{list: []operand{adjusted(args.list[0], in.Interface()[0].Type), args.list[1]}}, in.Interface(), nil, false)
		}
	case analysis.Clones, analysis.Hands:
		text, copied := w.Elements(args.list[0], result)
		if w.Type(result) != w.Type(args.list[0].Place) && !copied {
			text = w.Type(result) + "(" + text + ")"
		}
		if in.Rule.Kind == analysis.Clones && !copied {
			text = w.Imported("slices", "slices") + ".Clone(" + text + ")"
		}
		return operand{Text: text, Place: result}
	case analysis.Replays:
		args.list[0].Text = fmt.Sprintf("%s(%s(%s))", w.Runtime("ScenarioOf"), w.Runtime("Anchor"), w.Variable(w.in.Func.Params[0].Name()))
	case analysis.Step, analysis.Shows:
		for i, o := range args.list {
			if o.Active() && analysis.IsFloat(o.Type) {
				if args.list[i] = plain(w.Bare(o), o.Type); o.Type != types.Typ[types.Float64] {
					args.list[i].Text = w.Plain(o.Type) + "(" + args.list[i].Text + ")"
				}
			}
		}
		if !w.Flipping && slices.ContainsFunc(args.list, func(o operand) bool { return o.Carries() }) {
			return w.shown(in, args)
		}
	}
	return w.original(in, args)
}

// shown spells a call that prints values with boxes in them, which are bare meanwhile.
func (w *writer) shown(in *analysis.Instance, args arguments) operand {
	var before, names []string
	for i, o := range args.list {
		if o.Carries() {
			names = append(names, w.temporary())
			before = append(before, names[len(names)-1]+" := "+w.Convert(o, place{Type: o.Type}))
			args.list[i] = plain(names[len(names)-1], o.Type)
			if !types.IsInterface(o.Type) && analysis.IsAggregate(o.Type) || analysis.IsFloat(o.Type) {
				names[len(names)-1] = "&" + names[len(names)-1]
			}
		}
	}
	args.gaps = nil
	o := w.original(in, args)
	if in.Results != nil {
		o.Text = "return " + o.Text
	}
	results := strings.TrimSuffix(strings.TrimPrefix(w.Signature(in.Returned(), 0, false, nil), "() ("), ")")
	o.Text = w.enclose(args.pos, results, append(before, "defer "+w.Run+".Show("+strings.Join(names, ", ")+")()"), o.Text)
	return o
}

// kink spells the least, the greatest or the absolute value of active numbers.
func (w *writer) kink(name string, manner analysis.Manner, numbers []string, t types.Type, pos token.Pos) operand {
	head := w.Runtime("Crisp"+name) + "("
	if !manner.Crisp {
		head = w.sharpened(name, min(len(numbers), 2), manner, pos)
	}
	text := numbers[0]
	for _, other := range numbers[1:] {
		text = head + text + ", " + other + ")"
	}
	if name == "Abs" {
		text = head + text + ")"
	}
	return spell.Numeric(text, t)
}

// round spells the float64 that a smoothed rounding picks.
func (w *writer) round(name string, manner analysis.Manner, number string, pos token.Pos) string {
	return w.sharpened(name, 1, manner, pos) + number + ").Float64()"
}

// sharpened spells a call of a function of package num that compares, up to its one or two arguments.
func (w *writer) sharpened(name string, arguments int, manner analysis.Manner, pos token.Pos) string {
	if manner.Factor == 1 {
		return w.pinned(w.Library("num", name), pos) + "("
	}
	sharpen := w.Library("logic", "Sharpen")
	if arguments == 1 {
		sharpen = w.Runtime("Sharpen")
	}
	return fmt.Sprintf("%s(%s, %s[%s], ", w.pinned(sharpen, pos), spell.Factor(manner), w.Library("num", name), w.T)
}

func (w *writer) builtin(e *ast.CallExpr, b *types.Builtin) operand {
	name, written := b.Name(), e.Args
	var result place
	var texts []string
	if w.in.Value(e) != nil {
		result = w.placeOf(e)
	}
	if len(written) > 0 && w.in.Info.Types[written[0]].IsType() {
		if written, texts = written[1:], []string{w.Type(result)}; name == "new" {
			texts[0] = w.Type(result.Part(0))
		}
	}
	args := w.operands(written)
	if (name == "min" || name == "max") && slices.ContainsFunc(args, operand.Active) {
		for _, o := range args {
			texts = append(texts, w.Number(o))
		}
		if w.form != nil {
			_, site := siteAt[*ssa.Call](w, e.Lparen)
			return w.kinkAt(spell.Upper(name), site, texts, result.Type)
		}
		return w.kink(spell.Upper(name), w.in.Manner(e.Lparen), texts, result.Type, e.Lparen)
	}
	if (name == "print" || name == "println") && w.form != nil {
		return w.leftOut(arguments{list: args}, nil, "")
	}
	for i, o := range args {
		switch {
		case name == "new":
			o.Text = w.Convert(o, result.Part(0))
		case name == "append" && i > 0 && !e.Ellipsis.IsValid():
			o.Text = w.Convert(o, args[0].Part(0))
		case (name == "append" || name == "copy") && i == 1:
			o.Text, _ = w.Elements(o, args[0].Place)
		case name == "delete" && i == 1:
			o.Text = w.Convert(o, place{Type: args[0].Type.Underlying().(*types.Map).Key()})
		case name == "panic" && (w.A.Recovers() || !o.Active()):
			o.Text = w.Convert(o, place{Type: types.NewInterfaceType(nil, nil)})
		case o.Active(): // It is only printed.
			o.Text = w.Bare(o)
		}
		texts = append(texts, o.Text)
	}
	if e.Ellipsis.IsValid() {
		texts[len(texts)-1] += "..."
	}
	if name == "min" || name == "max" {
		result.Node = nil
	}
	if b.Pkg() != nil {
		return operand{Text: w.Imported("unsafe", "unsafe") + "." + name + "(" + strings.Join(texts, ", ") + ")", Place: result}
	}
	return operand{Text: w.Universal(name) + "(" + strings.Join(texts, ", ") + ")", Place: result}
}
