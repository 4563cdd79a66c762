package proptest_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/randprog"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/proptest"
)

var (
	programs = flag.Uint64("programs", 18, "how many random programs to check")
	first    = flag.Uint64("first", 0, "the seed of the first random program")
	trials   = flag.Int("trials", 4, "the points for each property of a sound random program; a written one gets four times as many")
)

var kernels = []kernel.Kernel{kernel.Logistic{}, kernel.Gaussian{}, kernel.Arctan{}, kernel.Uniform{}, kernel.Triweight{}}

func pick[T any](r *rand.Rand, among ...T) T { return among[r.IntN(len(among))] }

// setting is a random way to check a program.
type setting struct {
	box     proptest.Box
	options smooth.Options
}

func (s setting) String() string {
	o := s.options
	return fmt.Sprintf("%v, %T, sharpness %v, Epsilon %v, LocalRule %v", s.box, o.Kernel, o.Sharpness, o.Epsilon, o.LocalRule)
}

func settingOf(r *rand.Rand, k kernel.Kernel) setting {
	s := setting{proptest.Cube(randprog.Inputs, 0, 0), smooth.Options{
		Kernel:    k,
		Sharpness: pick(r, 0.1, 1, 5, 20, 100, 1e4, 1e9, 1e18, math.Inf(1)),
		Epsilon:   pick(r, 0, 0, 0, 1e-30, 1e-12, 1e-6, 1e-3, 0.03),
		LocalRule: r.IntN(4) == 0,
	}}
	sides := [][2]float64{{-2, 2}, {-2, 2}, {0, 1}, {-30, 10}, {-1e3, 1e3}, {-1e9, 1e9}, {-1e-6, 1e-6}, {0.999, 1.001}, {1e6, 1e6 + 1}}
	side, mixed := pick(r, sides...), r.IntN(4) == 0
	for i := range randprog.Inputs {
		if mixed {
			side = pick(r, append(sides, [2]float64{0.5, 0.5})...)
		}
		s.box.Min[i], s.box.Max[i] = side[0], side[1]
	}
	return s
}

// A long run is: go test -v -run Random ./proptest -programs 500 -trials 100 -timeout 0
func TestSoundRandomProgramsPass(t *testing.T) {
	checks, alarms, judged := 0, 0, map[string]int{}
	for seed := *first; seed < *first+*programs; seed++ {
		f, r := randprog.Model[number](randprog.New(seed)), rand.New(rand.NewPCG(seed, 1))
		for _, k := range kernels {
			s := settingOf(r, k)
			report := proptest.Model(f, s.box, proptest.Config{Seed: seed, Trials: *trials, Options: s.options})
			if checks++; report.Err() != nil {
				alarms++
				t.Errorf("program %d over %v:\n%v", seed, s, report.Err())
			}
			for _, o := range report.Outcomes {
				judged[o.Name] += o.Trials
			}
		}
	}
	t.Logf("%d false alarms in %d checks; points judged: %v", alarms, checks, judged)
	for name, n := range judged {
		if n < checks**trials*2/3 {
			t.Errorf("%q judged only %d of %d points", name, n, checks**trials)
		}
	}
}

// A plant spoils one input on its way into a program. It may treat the values
// beyond an edge apart.
type plant struct {
	name, property string
	spoil          func(x number, edge, width float64) number
}

func identityWithSlope[T num.Real[T]](x T, slope func(float64) float64) T {
	return num.Call(num.NewFunc("identity", func(v float64) float64 { return v }, slope), x)
}

func crispShift(by float64) func(x number, edge, width float64) number {
	return func(x number, edge, width float64) number {
		if x.Float64() > edge {
			return x.AddConst(by * width)
		}
		return x
	}
}

// beyond returns a function that is 1 up to the edge, and then whatever f does.
func beyond(edge float64, f func() float64) func(float64) float64 {
	return func(v float64) float64 {
		if v > edge {
			return f()
		}
		return 1
	}
}

func explode() float64 { panic("out of the table") }

var plants = []plant{
	{"a slope 0.1% off", "finite differences", func(x number, _, _ float64) number {
		return identityWithSlope(x, func(float64) float64 { return 1.001 })
	}},
	{"a slope 5% off in part", "finite differences", func(x number, edge, _ float64) number {
		return identityWithSlope(x, beyond(edge, func() float64 { return 0.95 }))
	}},
	{"a dropped slope", "finite differences", func(x number, _, _ float64) number { return x.MulConst(0.5).AddConst(x.Float64() / 2) }},
	{"a crisp jump", "jumps", crispShift(0.1)},
	{"a small crisp jump", "jumps", crispShift(1e-3)},
	{"a panic", "is finite", func(x number, edge, _ float64) number { return x.MulConst(beyond(edge, explode)(x.Float64())) }},
	{"a NaN", "is finite", func(x number, edge, _ float64) number { return x.MulConst(beyond(edge, math.NaN)(x.Float64())) }},
	{"a panic in a slope", "finite differences", func(x number, edge, _ float64) number { return identityWithSlope(x, beyond(edge, explode)) }},
	{"a NaN slope", "finite differences", func(x number, edge, _ float64) number { return identityWithSlope(x, beyond(edge, math.NaN)) }},
}

// shows reports whether a planted fault reaches the result at half of the points
// where it could, which it does not if the program ignores the input. It compares the
// faulty program with the sound one, an advantage that the checks lack.
func shows(r *rand.Rand, sound, faulty func([]number) number, s setting, i int, edge float64, jump bool) bool {
	const points = 20
	var effects []float64
	size := 0.0
	for range points {
		x := make([]float64, randprog.Inputs)
		for j := range x {
			x[j] = s.box.Min[j] + r.Float64()*(s.box.Max[j]-s.box.Min[j])
		}
		anywhere, _ := smooth.Value(sound, x, s.options)
		size = max(size, math.Abs(anywhere.Value))
		if x[i] = edge + r.Float64()*(s.box.Max[i]-edge); jump {
			x[i] = math.Nextafter(edge, math.Inf(1))
		}
		want, _ := smooth.Gradient(sound, x, s.options)
		got, err := smooth.Gradient(faulty, x, s.options)
		x[i] *= 1 + 0x1p-44
		beside, _ := smooth.Gradient(sound, x, s.options)
		switch {
		case err != nil:
			effects = append(effects, math.Inf(1))
		case math.Abs(beside.Gradient[i]-want.Gradient[i]) > math.Abs(want.Gradient[i])/10:
			effects = append(effects, 0) // a wave as short as the floats' spacing, in which nothing can show
		case jump:
			effects = append(effects, math.Abs(got.Value-want.Value))
		default:
			effects = append(effects, math.Abs(got.Gradient[i]-want.Gradient[i])*(s.box.Max[i]-s.box.Min[i]))
		}
	}
	slices.Sort(effects)
	return effects[points/2] > 1e-4*size
}

// A long run misses a few in a hundred of the slopes and jumps. Those lie in waves that
// are too many to sample, or too short for the floats to resolve.
func TestFaultsPlantedInRandomProgramsAreCaught(t *testing.T) {
	planted, caught := map[string]int{}, map[string]int{}
	// Half as many programs get a fault, the kinds in turn. One that ignores it is passed over.
	for seed, n := *first, uint64(0); n < *programs/2; seed++ {
		program := randprog.New(seed)
		if *programs < 100 && program.Enumerate().Paths > 32 {
			continue // shrinking a failure in a large tree takes seconds, so only a long run does it
		}
		sound, r := randprog.Model[number](program), rand.New(rand.NewPCG(seed, 2))
		p, s, i := plants[n%uint64(len(plants))], settingOf(r, pick(r, kernels...)), r.IntN(randprog.Inputs)
		width := s.box.Max[i] - s.box.Min[i]
		edge := s.box.Min[i] + width*(0.5+0.3*r.Float64())
		faulty := func(x []number) number {
			x[i] = p.spoil(x[i], edge, width)
			return sound(x)
		}
		jump := p.property == "jumps"
		if width == 0 || jump && math.IsInf(s.options.Sharpness, 1) || !shows(r, sound, faulty, s, i, edge, jump) {
			continue
		}
		n++
		planted[p.name]++
		if caughtWithin100(p.property, func(trials int) proptest.Report {
			return proptest.Model(faulty, s.box, proptest.Config{Seed: seed, Trials: trials, Options: s.options})
		}) {
			caught[p.name]++
		} else {
			t.Errorf("program %d over %v: %s in x[%d] beyond %v was missed", seed, s, p.name, i, edge)
		}
	}
	for _, p := range plants {
		t.Logf("%s: caught %d of %d", p.name, caught[p.name], planted[p.name])
	}
}
