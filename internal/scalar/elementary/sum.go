package elementary

// Sum adds weighted terms in a balanced tree, which matters in F16: added one by
// one, small terms would vanish beside the total. The zero Sum is 0.
type Sum[T Number[T]] struct {
	partial []T
	terms   uint
}

// Add adds weight·v.
func (s *Sum[T]) Add(weight, v T) {
	v = weight.Apply(WeightProduct, v)
	for carry := s.terms; carry&1 == 1; carry >>= 1 {
		last := len(s.partial) - 1
		v, s.partial = s.partial[last].Apply(WeightSum, v), s.partial[:last]
	}
	s.partial = append(s.partial, v)
	s.terms++
}

// Total returns the sum.
func (s *Sum[T]) Total() (sum T) {
	for i := len(s.partial) - 1; i >= 0; i-- {
		sum = s.partial[i].Apply(WeightSum, sum)
	}
	return sum
}
