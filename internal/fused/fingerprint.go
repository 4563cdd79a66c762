package fused

import (
	"github.com/smoothad/smooth/internal/engine/residue"
	"github.com/smoothad/smooth/internal/hook"
)

// A fingerprint is a number's first and second derivative along a fixed random direction.
type fingerprint struct{ first, second residue.Residue }

func (c cell) appendKey(key []byte) []byte {
	if c.marked() {
		if o := c.operand(); o.Mean() {
			key = hook.AppendFloat(append(hook.AppendFloat(key, c.v), 2), float64(o.Mark))
		}
		c = c.bare()
	}
	key = hook.AppendFloat(key, c.v)
	if c.t == nil {
		return hook.AppendFloat(append(key, 0), c.truth())
	}
	c.t.claim(c)
	f := c.t.fingerprint(c.at.index())
	return f.second.Append(f.first.Append(append(key, 1)))
}

func (t *tape) fingerprint(i int32) fingerprint {
	t.prints = t.prints[:t.printed]
	for ; t.printed <= i; t.printed++ {
		var f fingerprint
		switch k := int(t.printed); {
		case k == 0:
		case k <= t.inputs:
			f.first = residue.Random(uint64(k))
		default:
			e := &t.entries[k]
			a, b, da, db := t.prints[e.a], t.prints[e.b], residue.Of(e.da), residue.Of(e.db)
			f.first = da.Times(a.first).Plus(db.Times(b.first))
			if t.second {
				c := &t.curves[k]
				bend := residue.Of(c.aa).Times(a.first).Plus(residue.Of(2 * c.ab).Times(b.first)).Times(a.first).Plus(residue.Of(c.bb).Times(b.first).Times(b.first))
				f.second = bend.Plus(da.Times(a.second)).Plus(db.Times(b.second))
			}
		}
		t.prints = append(t.prints, f)
	}
	return t.prints[i]
}
