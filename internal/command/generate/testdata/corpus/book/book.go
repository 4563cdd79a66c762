// Package book hides its types behind interfaces.
package book

import (
	"fmt"
	"sort"

	"example.com/user/book/internal/rates"
)

type Payoff interface {
	Pay(spot float64) float64
	sealed() int
}

type call struct {
	strike float64
	curve  rates.Flat
}

type spread struct{ long, short Payoff }

type kind int

const (
	plain kind = iota
	capped
)

var weights = map[kind]float64{plain: 1, capped: 0.5}

func (c call) Pay(spot float64) float64 {
	return c.curve.Discount(2) * max(spot-c.strike, 0) * weights[kind(c.sealed())]
}

func (call) sealed() int { return int(capped) }

func (s *spread) Pay(spot float64) float64 {
	return s.long.Pay(spot) - s.short.Pay(spot)*float64(s.short.sealed())
}

func (*spread) sealed() int { return int(plain) }

func (s *spread) String() string { return fmt.Sprint(s.long, s.short) }

func Call(strike, rate float64) Payoff { return call{1.1 * strike, rates.Flat{Rate: rate}} }

func Spread(long, short Payoff) Payoff { return &spread{long, short} }

// Standard is made by the original code, and taken apart by its translation.
var Standard = Spread(Call(0.1, 0.05), Call(0.6, 0.05))

func Strike(p Payoff) float64 {
	switch p := p.(type) {
	case call:
		return p.strike
	case *spread:
		return Strike(p.long)
	}
	return 0
}

type quote struct{ price, size float64 }

func Best(prices ...float64) float64 {
	var quotes []quote
	for i, price := range prices {
		quotes = append(quotes, quote{price, float64(i + 1)})
	}
	sort.Slice(quotes, func(i, j int) bool { return quotes[i].price < quotes[j].price })
	return quotes[0].price * quotes[0].size
}

var Shapes = map[string]func(float64) float64{"cube": func(v float64) float64 { return v * v * v / 9 }}

const Capped = capped

func (k kind) Weight() float64 { return weights[k] }

// Option is a type that can be named, over one that cannot.
type Option func(*quote)

func Sized(size float64) Option { return func(q *quote) { q.size = size } }

var Default = Sized(3)

func Worth(price float64, options ...Option) float64 {
	q := quote{price, 1}
	for _, set := range options {
		set(&q)
	}
	return q.price * q.size
}
