package analysis

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
	"github.com/smoothad/smooth/internal/compiler/source"
	"github.com/smoothad/smooth/internal/compiler/twins"
)

// Rule is what is known of a function whose code is not read.
type Rule struct {
	Kind Kind
	// Name is that of the function in package num which stands for it.
	Name string
	// Supplied is set for that kind.
	*source.Supplied
	// Prints is set if that is all that it does, and Stops if it never returns. For boundaries the
	// first is left out, with zeros for its results, and the second becomes a panic.
	Prints, Stops bool
	// jumps has its use noted, and rounds says that //smooth:rounding would smooth it.
	jumps, rounds bool
}

// Kind is a kind of Rule.
type Kind int

// The kinds.
const (
	Code       Kind = iota // it has no rule, and its code is analysed
	Opaque                 // it may do anything, and takes no active number
	Pure                   // the same, but it changes nothing
	Elementary             // package num has it
	Kink                   // package num has it, and it compares
	Step                   // it is taken of the bare value
	Rounding               // package num has it, and it draws
	Bare                   // it returns the bare value
	Probe                  // it says whether comparisons are smoothed
	Apart                  // it says whether the smoothing can part two equal numbers
	Below                  // it asks where a draw lies
	Supplied               // its derivatives are the user's, and it changes nothing
	Shows                  // it prints or formats the bare values
	Moves                  // it may keep or reorder its arguments, and does not compute with them
	Drops                  // it is left out, since it would keep a box beyond its run
	Clones                 // it copies a slice
	Hands                  // it hands the model its inputs, or takes its results
	Returns                // it returns its argument or a copy, whatever the type
	Replays                // it gives a generator for this run
)

const (
	// Given is the name of the function with the rule Hands, which an entry's file declares.
	Given = "smoothGiven"
	// Fail is the Name in the rule of the function by which an entry reports the model's error.
	Fail = genrt + "Fail"
)

const (
	gonum  = "gonum.org/v1/gonum/"
	cephes = gonum + "mathext/internal/cephes."
	genrt  = source.Library + "/genrt."
)

// rules is the one table of such functions. A name without a package is in package math.
var rules = func() map[string]Rule {
	all := map[string]Rule{twins.Path + ".logGamma": {Kind: Elementary, Name: "Lgamma"}}
	for _, row := range []struct {
		Rule
		names string
	}{
		{Rule{Kind: Elementary}, "Exp Expm1 Exp2 Log Log2 Log10 Log1p Sqrt Cbrt Sin Cos Tan Sinh Cosh Tanh Asin Acos Atan Asinh Acosh Atanh Erf Erfc Erfinv Erfcinv Gamma Pow Hypot Atan2"},
		{Rule{Kind: Elementary, jumps: true, rounds: true}, "Mod Remainder"},
		{Rule{Kind: Kink}, "Abs Min Max"},
		{Rule{Kind: Step, jumps: true, rounds: true}, "Floor Ceil Round RoundToEven Trunc"},
		{Rule{Kind: Step, jumps: true}, "Signbit Ilogb Logb"},
		{Rule{Kind: Step}, "IsNaN IsInf"},
		{Rule{jumps: true, rounds: true}, "Modf"},
		{Rule{jumps: true}, "Frexp"},
		{Rule{Kind: Bare}, twins.Path + ".bare"},
		{Rule{Kind: Probe}, twins.Path + ".smoothed"},
		{Rule{Kind: Apart}, twins.Path + ".apart"},
		{Rule{Kind: Below}, twins.Path + ".below"},
		{Rule{Kind: Shows}, "strconv.FormatFloat"},
		{Rule{Kind: Shows, Stops: true}, Fail},
		{Rule{Kind: Moves}, "sort.Slice sort.SliceStable sort.SliceIsSorted (*sync.Once).Do errors.Is errors.As errors.AsType errors.Unwrap errors.Join"},
		{Rule{Kind: Drops}, "(*sync.Pool).Put"},
		{Rule{Kind: Clones}, "slices.Clone"},
		{Rule{Kind: Returns}, "maps.Clone"},
		{Rule{Kind: Pure}, genrt + "Inputs"},
		{Rule{Kind: Replays}, genrt + "Replay"},
	} {
		for name := range strings.FieldsSeq(row.names) {
			if row.Name = name; !strings.Contains(name, ".") {
				name = "math." + name
			}
			all[name] = row.Rule
		}
	}
	return all
}()

// standIns names the function that is translated in place of another: one of package
// twins, or with a leading dot one of the same package. Its signature must be the same.
var standIns = map[string]string{
	"math.Dim": "Dim", "math.Copysign": "Copysign", "math.FMA": "FMA", "math.Sincos": "Sincos", "math.Ldexp": "Ldexp",
	"math.Frexp": "Frexp", "math.Modf": "Modf", "math.Lgamma": "Lgamma",
	"cmp.Less": "Less", "cmp.Compare": "Compare", "slices.Sort": "Sort", "sort.Float64s": "Sort",
	gonum + "floats.MaxIdx": "MaxIdx", gonum + "floats.MinIdx": "MinIdx", gonum + "floats.NearestIdx": "NearestIdx",
	cephes + "Incbet": "RegIncBeta", cephes + "Igam": "GammaIncReg", cephes + "IgamC": "GammaIncRegComp",
	gonum + "internal/asm/f64.L2NormInc": "L2NormInc", gonum + "internal/asm/f64.L2NormUnitary": "L2NormUnitary",
	gonum + "internal/asm/f64.L2DistanceUnitary": "L2DistanceUnitary",
	gonum + "blas/gonum.dgemmParallel":           ".dgemmSerial",
}

// lookups are stand-ins as well, where comparisons are not crisp.
var lookups = map[string]string{"slices.Index": "Index", "slices.BinarySearch": "BinarySearch", "sort.SearchFloat64s": "SearchFloat64s"}

// forBoundaries are the stand-ins that come first for that method. It needs none for lookups.
var forBoundaries = map[string]string{
	"math.Signbit": "Signbit", "math.Copysign": "WithSign", "math.Atan2": "Atan2", "math.Mod": "ExactMod", "math.Remainder": "ExactRemainder",
	gonum + "mat.getDenseWorkspace": ".freshDense", gonum + "mat.putDenseWorkspace": ".dropDense",
	gonum + "mat.getSymDenseWorkspace": ".freshSymDense", gonum + "mat.putSymDenseWorkspace": ".dropSymDense",
	gonum + "mat.getTriDenseWorkspace": ".freshTriDense", gonum + "mat.putTriWorkspace": ".dropTriDense",
	gonum + "mat.getVecDenseWorkspace": ".freshVecDense", gonum + "mat.putVecDenseWorkspace": ".dropVecDense",
	gonum + "mat.getFloat64s": ".freshFloat64s", gonum + "mat.putFloat64s": ".dropFloat64s",
	gonum + "mat.getInts": ".freshInts", gonum + "mat.putInts": ".dropInts",
}

// readers are the methods of interfaces whose contract is that they change nothing.
var readers = []string{"(" + gonum + "mat.Matrix).At", "(" + gonum + "mat.Matrix).Dims", "(" + gonum + "mat.Vector).AtVec", "(" + gonum + "mat.Vector).Len"}

// purePackages have functions, and methods on values, that change nothing and repeat themselves.
var purePackages = []string{"bytes", "errors", "math", "math/bits", "math/cmplx", "path", "strconv", "strings", "time", "unicode", "unicode/utf8"}

func fullName(fn *ssa.Function) string {
	if declared, ok := ir.Origin(fn).Object().(*types.Func); ok && !ir.IsWrapper(fn) {
		return declared.FullName()
	}
	return ""
}

// ruleFor returns the function to analyse for the one that the caller names, or else its rule.
func (a *Analysis) ruleFor(named *ssa.Function, caller *Instance, manner Manner) (*ssa.Function, Rule) {
	name, pkg := fullName(named), ir.PackageOf(named)
	standIn, rule := standIns[name], rules[name]
	switch rounded := rule.rounds && manner.Rounds(); {
	case a.Boundaries && name == "os.Exit":
		return named, Rule{Kind: Shows, Stops: true}
	case a.Boundaries && forBoundaries[name] != "" && ir.PackageOf(caller.Func) != a.Twins.Pkg:
		standIn, rule = forBoundaries[name], Rule{}
	case name == "sort.Float64sAreSorted" && !caller.Own:
		if standIn = "Sorted"; a.Boundaries {
			standIn = "TakenAsSorted"
		}
	case lookups[name] != "" && !manner.Crisp && !a.Boundaries:
		standIn = lookups[name]
	case rounded && rule.Kind == Step:
		return named, Rule{Kind: Rounding, Name: rule.Name}
	case rounded && ir.PackageOf(caller.Func) != a.Twins.Pkg:
		standIn, rule = rule.Name, Rule{}
	}
	if standIn != "" && ir.PackageOf(caller.Func) != a.Twins.Pkg { // A twin may use what it stands for, on bare values.
		var fn *ssa.Function
		if sibling, ok := strings.CutPrefix(standIn, "."); ok {
			fn = named.Pkg.Func(sibling)
		} else {
			fn = a.Twin(standIn, named.TypeArgs())
		}
		if fn != nil && types.Identical(fn.Signature, named.Signature) && a.Syntax(fn).Package != nil {
			return fn, rule
		}
	}
	a.Syntax(named)
	switch supplied := a.Supplied(named); {
	case rule.Kind != Code:
	case supplied != nil:
		rule = Rule{Kind: Supplied, Supplied: supplied}
	case shows(named):
		rule = showing(named)
	case pkg == a.Home.Types && ir.Origin(named).Name() == Given:
		rule.Kind = Hands
	case named.Blocks != nil && !a.generated(named):
	case pkg != nil && slices.Contains(purePackages, pkg.Path()) && isPure(named):
		rule.Kind = Pure
	default:
		rule.Kind = Opaque
	}
	return named, rule
}

// generated reports whether fn only stands for what smooth gen will write.
func (a *Analysis) generated(fn *ssa.Function) bool {
	return a.Root != nil && fn.Syntax() != nil && a.Fset.File(fn.Pos()) == a.Fset.File(a.Root.Func.Pos())
}

func isPure(fn *ssa.Function) bool {
	if slices.Contains([]string{"time.Now", "time.Since", "time.Until", "time.Sleep", "time.After", "time.AfterFunc", "time.Tick", "time.NewTimer", "time.NewTicker"}, fullName(fn)) {
		return false
	}
	return !strings.HasPrefix(fn.Name(), "Append") && !strings.HasPrefix(fn.Name(), "Encode") && !slices.ContainsFunc(ir.Parameters(fn), func(t types.Type) bool {
		switch t.Underlying().(type) {
		case *types.Pointer, *types.Signature, *types.Interface:
			return true
		}
		return false
	})
}

// shows reports whether fn prints or formats its arguments.
func shows(fn *ssa.Function) bool {
	pkg, name := ir.PackageOf(fn), fn.Name()
	switch {
	case pkg == nil || ir.IsWrapper(fn):
		return false
	case pkg.Path() == "fmt":
		return fn.Signature.Recv() == nil && (strings.Contains(strings.ToLower(name), "print") || name == "Errorf")
	case pkg.Path() == "log":
		return strings.HasPrefix(name, "Print") || strings.HasPrefix(name, "Fatal") || strings.HasPrefix(name, "Panic")
	case pkg.Path() == "log/slog":
		return slices.Contains([]string{"Debug", "Info", "Warn", "Error", "Log", "LogAttrs", "With", "Group", "Any", "Float64"}, strings.TrimSuffix(name, "Context"))
	}
	return false
}

// showing returns the rule of such a function.
func showing(fn *ssa.Function) Rule {
	name := fn.Name()
	stops := strings.HasPrefix(name, "Fatal") || strings.HasPrefix(name, "Panic")
	return Rule{Kind: Shows, Stops: stops, Prints: !stops && fn.Signature.Results().Len() != 1}
}

// IsGenerator reports whether t is a Rand or a Source of either package rand.
func IsGenerator(t types.Type) bool {
	return slices.Contains([]string{"*math/rand/v2.Rand", "math/rand/v2.Source", "*math/rand.Rand", "math/rand.Source", "math/rand.Source64"}, plainName(t))
}

// IsRand reports whether t is the *Rand of math/rand/v2, whose draws can be taken back.
func IsRand(t types.Type) bool { return plainName(t) == "*math/rand/v2.Rand" }

func plainName(t types.Type) string {
	if p, ok := types.Unalias(t).(*types.Pointer); ok {
		return "*" + plainName(p.Elem())
	}
	if named, ok := types.Unalias(t).(*types.Named); ok {
		return named.String()
	}
	return ""
}

// makeGenerator gives a generator a source that nothing else can reach.
func (a *Analysis) makeGenerator(t types.Type, n *Node) {
	source := n
	if !types.IsInterface(t) {
		source = n.pointee().field(0)
		for i, field := range (Place{Type: t}).Part(0).Parts() {
			if types.IsInterface(field.Type) {
				merge(source.pointee(), n.pointee().field(i).pointee())
			}
		}
	}
	source.contents().source = true
}

// generatorMethod returns the method of a Rand that fn calls on the global generator, or nil.
func (a *Analysis) generatorMethod(fn *ssa.Function) *ssa.Function {
	if fn.Pkg == nil || fn.Signature.Recv() != nil || fn.Pkg.Pkg.Path() != "math/rand" && fn.Pkg.Pkg.Path() != "math/rand/v2" {
		return nil
	}
	if method := a.MethodSets.MethodSet(types.NewPointer(fn.Pkg.Type("Rand").Type())).Lookup(fn.Pkg.Pkg, fn.Name()); method != nil {
		return a.MethodValue(method)
	}
	return nil
}
