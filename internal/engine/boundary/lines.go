package boundary

import (
	"cmp"
	"math"
	"slices"
)

// share is a line's part of the slope along a direction, with the sum of its products with the whole.
type share struct {
	moments
	products float64
}

func (s *share) add(part, whole float64) { s.merge(share{moments{part, part * part}, part * whole}) }

func (s *share) merge(o share) {
	s.moments.merge(o.moments)
	s.products += o.products
}

// firstOfLines returns for each site the first one on its line.
func firstOfLines(sites []Site) []int {
	first, lines := map[Site]int{}, make([]int, len(sites))
	for i, site := range sites {
		line := Site{File: site.File, Line: site.Line}
		if _, seen := first[line]; !seen {
			first[line] = i
		}
		lines[i] = first[line]
	}
	return lines
}

// attribute divides the sample's slope along a direction among the lines. Each term's weight is by now the adjoint of its distance.
func (s *Sampler) attribute(along []float64) {
	if along == nil {
		return
	}
	entries := s.tape.entries
	slopes := slices.Grow(s.slopes[:0], len(entries))[:len(entries)]
	s.slopes, slopes[0] = slopes, 0
	for i, scale := range s.scale {
		slopes[1+i] = scale * along[i]
	}
	times := func(partial, slope float64) float64 {
		if slope == 0 {
			return 0
		}
		return partial * slope
	}
	for i := 1 + len(along); i < len(entries); i++ {
		e := &entries[i]
		slopes[i] = times(e.da, slopes[e.a]) + times(e.db, slopes[e.b])
	}
	s.smooth += slopes[len(entries)-1]
	for _, t := range s.terms {
		c := &s.tape.comparisons[t.flip.index]
		s.touch(s.lines[c.site]).share += t.weight * (slopes[c.a] - slopes[c.b])
	}
}

// Line is estimate.Line.
type Line struct {
	File          string
	Line          int
	Share, StdErr float64
}

// Lines returns the lines that have a share, the largest first.
func (t *Tally) Lines(translation Translation) (lines []Line) {
	add := func(site Site, s share) {
		if part := s.sum / t.along.sum; s.sum != 0 && part-part == 0 {
			variance := s.squares - 2*part*s.products + part*part*t.along.squares
			lines = append(lines, Line{site.File, site.Line, part, math.Sqrt(max(variance, 0)) / math.Abs(t.along.sum)})
		}
	}
	add(Site{}, t.smooth)
	for i, s := range t.sites {
		add(translation.sites[i], s.share)
	}
	slices.SortStableFunc(lines, func(a, b Line) int { return cmp.Compare(math.Abs(b.Share), math.Abs(a.Share)) })
	return lines
}
