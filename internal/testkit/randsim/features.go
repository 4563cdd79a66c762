package randsim

// A feature is a block of statements that reads x and rng, and changes s. Its code has holes:
//
//	$x      an input
//	$v      one of the operands, which are near 0 and have a density
//	$noise  nothing, or a normal draw to be added
//	$t      a threshold near 0
//	$w      a positive width, of one or two scales
//	$k      a weight near 1 or -1
//	$n      a count from 3 to 10
//	$then   one of the jumps, or a further feature; it stays out of loops, to keep runs cheap
type feature struct{ name, code string }

var (
	operands = []string{
		"$x", "$x - $t", "$x + 0.4*$x", "0.7*$x - 0.4*$x + 0.2*$x", "$x + $x*$x",
		"math.Sin($x + $t)", "$x * (1.5 + math.Cos($x))", "$x + $w*math.Sin(s)",
	}
	jumps = []string{"s += $k", "s += $k + $v", "s = 0.5*s + $k", "s += $k * math.Cos(s + $x)", "s = $k - s"}
	// links come between features, and results after the last.
	links   = []string{"", "", "s += $k * $v", "s *= 1 + 0.5*math.Tanh($v)", "s += 0.5 * math.Sin(s)"}
	results = []string{"s", "s", "s + 0.1*s*s", "math.Sqrt(1 + s*s) + 0.5*s", "s * (1 + $x)", "3 * math.Tanh(s/4)"}
)

// narrow features read a few inputs, and each of their boundaries belongs to one comparison.
var narrow = []feature{
	{"threshold", `if $v > $t { $then }`},
	{"two sides", `if $v <= $v + $t { $then } else { $then }`},
	{"and, or", `if $v > $t && $v < $t || $v > $w { $then }`},
	{"bands", `switch v := $v; {
		case v < -$w: $then
		case v < $w: s += v
		default: $then }`},
	{"disc", `if a, b := $v, $v; a*a+b*b < 2*$w*$w { $then }`},
	{"early return", `if $v > $w { return s + $k }`},
	{"kinks", `s += $k*max($v, $t) + math.Abs($v) - min($v, $v, $w)`},
	{"thermostat", `heat, on, low, gain := 0.0, false, $v - $w, 0.4 + 0.2*math.Tanh($v)
		for range 2 * $n {
			if on { heat += gain; s += 0.2 } else { heat -= 0.23 }
			if !on && heat < low { on = true } else if on && heat > low+0.7 { on = false }
		}`},
	{"restocking", `level, reorder := 1 + $v, $v
		for range $n {
			level -= 0.4 * rng.ExpFloat64()
			if level < reorder { level += 1 + $x; s += 0.5 }
		}
		s += 0.3 * level`},
	{"rows of data", `a, b, sum := $v, $v, 0.0
		for j := range 3 * $n {
			if u := math.Sin(float64(j)); a+b*u > 0.6*math.Cos(float64(3*j)) { sum += 1 + u*a }
		}
		s += 0.2 * sum`},
	{"floor", `s += 0.5 * math.Floor($v/$w)`},
	{"ceil", `s += 0.5 * math.Ceil($v/$w) * (1 + $x)`},
	{"round", `if math.Round($v/$w) == 0 { $then }`},
	{"mod", `s += 2 * math.Mod($v+3, 2*$w)`},
	{"int", `for j := range int(min(max(3+$v/$w, 0.5), 7.5)) { s += 0.2 * float64(j) }`},
	{"step table", `s += []float64{$k, $k, $k, $k}[int(2+1.9*math.Tanh($v/$w))]`},
	{"interpolation", `table, at := []float64{$k, $k, $k, $k, $k}, 2+1.9*math.Tanh($v)
		j := int(at)
		s += table[j] + (at-float64(j))*(table[j+1]-table[j])`},
	{"coin", `if rng.Float64() < 0.5+$v { $then }`},
	{"one draw, several tests", `u, p := rng.Float64(), 0.3+0.2*math.Tanh($v)
		if u < p { $then } else if u < p+0.3+0.2*math.Tanh($v) { s += $k * u }`},
	{"draw used again", `u := rng.Float64()
		if u < 0.5+0.5*$v { $then }
		s += $k * u * (1 + s/4)`},
	{"normal draw", `if $v+0.5*rng.NormFloat64() > $t { $then }`},
	{"arrivals", `rate := 3 + 2*math.Tanh($v)
		for t := rng.ExpFloat64() / rate; t < 1; t += rng.ExpFloat64() / rate { s += 0.4 }`},
	{"recursion", `var split func(v float64, depth int) float64
		split = func(v float64, depth int) float64 {
			if depth == 0 || v < 0.3 { return v }
			return 0.3 + split(0.6*v, depth-1) + split(0.35*v, depth-1)
		}
		s += split(0.7+$v, 3)`},
}

// wide features are like narrow ones, but read every input.
var wide = []feature{
	{"sum", `sum := 0.0
		for i, v := range x { sum += v * math.Cos(float64(i)) }
		if sum/math.Sqrt(float64(len(x)))$noise > $t { $then }`},
	{"separable", `sum := 0.0
		for i, v := range x {
			if v$noise > 0.1*float64(i%5-2) { sum += $k + v }
		}
		s += sum / math.Sqrt(float64(len(x)))`},
	{"squared count", `count := 0
		for _, v := range x { if v$noise > $t { count++ } }
		excess := float64(count) - 0.4*float64(len(x))
		s += excess * excess / float64(len(x))`},
	{"quorum", `count := 0
		for _, v := range x { if v$noise > 0 { count++ } }
		if 2*count > len(x) { $then }`},
	{"integrate and fire", `charge := 0.0
		for _, v := range x {
			charge = 0.7*charge + v$noise
			if charge > $w { charge = 0; s += 0.3 }
		}`},
	{"worst of", `worst := x[0]
		for _, v := range x { worst = min(worst, v$noise) }
		if worst < -0.4*$w*math.Log(float64(2*len(x))) { $then }`},
	{"coins", `run := 0.0
		for _, v := range x {
			if rng.Float64() < 0.4+0.5*v { run++; s += 0.1 * run } else { run = 0 }
		}`},
	{"cumulative sums", `sums, total := make([]float64, len(x)), 0.0
		for i, v := range x { total += 1 + v/(1+math.Abs(v)); sums[i] = total }
		u := rng.Float64() * total
		for i, sum := range sums { if u < sum { s += float64(i % 3); break } }`},
	{"rounded", `sum := 0.0
		for i, v := range x { sum += math.Round(v/$w) * float64(i%3-1) + 0.1*v }
		s += sum / math.Sqrt(float64(len(x)))`},
	{"median", `sorted := slices.Clone(x)
		sort.Float64s(sorted)
		s += sorted[len(x)/4]
		if sorted[len(x)/2] > 0.2*$t { $then }`},
	{"sort by key", `type item struct { key, load float64 }
		items := make([]item, min(len(x), 6))
		for i, v := range x { items[i%len(items)].key += v; items[i%len(items)].load = float64(i % 4) }
		sort.Slice(items, func(i, j int) bool { return items[i].key < items[j].key })
		for rank, it := range items { s += it.load / float64(1+rank) }`},
	{"argmax", `best := 0
		for i := 1; i < len(x); i++ { if x[i] > x[best] { best = i } }
		s += float64(best%3) + x[best]`},
	{"map", `bins := map[int]float64{}
		for i, v := range x { if v > $w { bins[i%3] += 1 + v } }
		s += (bins[0] - bins[1]*math.Tanh(bins[2])) / 2 + float64(len(bins))`},
}

// hostile features have comparisons that sit on their boundary, that turn together or nearly so,
// or that guard what follows.
var hostile = []feature{
	{"tie: ramp", `if max($v, 0) > 0 { $then }`},
	{"tie: min", `if a, b := $v, $v + $t; min(a, b) < b { $then }`},
	{"tie: equals max", `if a := $v; a == max(a, $v + $t, $t) { $then }`},
	{"tie: clamp, ==", `v := $v
		if v > 0.1 { v = 0.1 }
		if v == 0.1 { $then }`},
	{"tie: clamp, <=", `level := $w
		for range $n {
			level = math.Max(level+$v-0.1, 0)
			if level <= 0 { s += 0.4 }
		}`},
	{"tie: epsilon", `if left := math.Max($v, 0); left > 1e-9 { $then }`},
	{"tie: nearly equal", `if a, b := $v, $v + $t; math.Abs(min(a, b)-a) < 1e-9 { $then }`},
	{"tie: with itself", `a := $v
		b := a
		if $v > $t { b += $w }
		if a >= b { $then }`},
	{"tie: duplicate rows", `v, count := $v, 0.0
		for _, row := range []float64{-0.1, 0.15, -0.1, 0.15, 0.15, $t} { if v > row { count++ } }
		s += 0.1 * count * count`},
	{"tie: top k", `sorted := slices.Clone(x)
		slices.Sort(sorted)
		for i, v := range x { if v >= sorted[len(x)*3/4] { s += 0.3 * float64(i%4-1) } }`},
	{"tie: index of max", `s += float64(slices.Index(x, slices.Max(x)) % 3)`},
	{"tie: argmax from itself", `best, top := 0, x[0]
		for i, v := range x { if v >= top { best, top = i, v } }
		s += float64(best%3) * (1 + top)`},
	{"repeat: identical", `v := $v
		if v > 0.05 { $then }
		if v > 0.05 { s = 2*s + $k }`},
	{"repeat: reversed", `a, b := $v, $v + $t
		if a > b { $then }
		if b >= a { s = $k - s }`},
	{"repeat: scaled", `v := $v
		if v > 0.1 { $then }
		if 30*v-3 > 0 { s *= 1 + $w }`},
	{"repeat: nested", `if v := $v; v > 0 {
			s += $k
			if v > 0 { $then } else { s += 10 }
		}`},
	{"repeat: square", `v := 1 + math.Tanh($v)
		if v > 1 { $then }
		if v*v > 1 { s = $k - s }`},
	{"repeat: log", `v := 1 + 0.9*math.Tanh($v)
		if v > 1 { $then }
		if math.Log(v) > 0 { s = 2*s + $k }`},
	{"repeat: in a loop", `v := $v
		for range $n { if v > 0 { s = 0.7*s + 0.5 } }`},
	{"repeat: every input", `up, down := 0.0, 0.0
		for _, v := range x { if v > 0 { up++ } }
		for _, v := range x { if v <= 0 { down++ } }
		s += up * (1 + down) / float64(len(x))`},
	{"repeat: sign and abs", `v, sign := $v, 1.0
		if v < 0 { sign = -1 }
		s += sign*(0.5+math.Abs(v)) + sign*math.Copysign(0.5, v)`},
	{"repeat: floor and mod", `v := 4 + $v/$w
		s += math.Floor(v) * (0.2 + 0.3*math.Mod(v, 1))`},
	{"repeat: one draw", `u, p := rng.Float64(), 0.5+$v
		if u < p { $then }
		if u >= p { s = $k - s }`},
	{"close: narrow band", `if v := $v; v > 0.1 && v < 0.1+0.05*$w { s += 5 } else if v > 0 { $then }`},
	{"close: thresholds", `v := $v
		if v > 0 { $then }
		if v > 0.001*$w { s = $k - s }`},
	{"close: first crossing", `height, speed, steps := 1+0.5*math.Tanh($v), 0.02+0.01*math.Tanh($v), 0
		for height > 0 { height -= speed; steps++ }
		s += float64(steps) / 25`},
	{"close: barrier", `level, drift, hit := $v, 0.02*$v, false
		for range 40 { level += drift + 0.005; if level > 0.2 { hit = true } }
		if hit { $then }`},
	{"guard: root", `if v := $v; v > 0 { s += $k + v*math.Sqrt(v) }`},
	{"guard: log", `if v := $v; v <= 0 { $then } else { s += v * math.Log(v) }`},
	{"guard: index", `table := []float64{$k, $k, $k}
		if at := 1.5 + $v/$w; at >= 0 && at < 3 { s += table[int(math.Floor(at))] }`},
	{"guard: search", `edges, v, j := []float64{-0.3, 0, 0.2}, $v, 0
		if v < edges[2] {
			for v >= edges[j] { j++ }
			s += $k * float64(1+j)
		}`},
	{"guard: panic", `if v := $v; v > 0 {
			if v*v*v < 0 { panic("a positive number has a negative cube") }
			$then
		}`},
	{"guard: nil", `var found *float64
		v := $v
		if v > 0 { found = &v }
		if 2*v > 0 { s += $k + *found }`},
	{"guard: endless", `if v := $v; v > 1e-3 {
			for v < 1 { v *= 2; s += 0.2 }
		}`},
}
