package plain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/models"
)

// Each run of the caller has a generator and a count of its own, which one call must not use up.
func TestAMergedModelLeavesItsTraceOnce(t *testing.T) {
	x := models.Wave(41, 0, 1)
	quorum, _ := models.QuorumTruth(x, 1)
	seeded := func() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }
	prize := quorum * seeded().Float64()
	approx.Equal(t, "a raw generator", must(smooth.Value(func(x []number) number { return LotterySmooth(x, seeded()) }, x, smooth.Options{})).Value, prize, 1e-12)
	approx.Equal(t, "a recorded one", must(must(NewLottery(seeded(), smooth.Options{})).Value(t.Context(), x)).Value, prize, 1e-12)
	approx.Equal(t, "data", must(smooth.Value(func(x []number) number { return TicketSmooth(x, new(int)) }, x, smooth.Options{})).Value, quorum, 1e-12)

	before := slices.Clone(x)
	before[0]--
	r := must(smooth.Value(func(x []number) number { return ShiftedSmooth(x).Add(x[0]) }, before, smooth.Options{}))
	approx.Equal(t, "the inputs", r.Value, quorum+x[0], 1e-12)
}
