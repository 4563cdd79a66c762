package analysis

import (
	"fmt"
	"io"

	"golang.org/x/tools/go/ssa"
)

// Dump prints the user's code with what is known so far. Each value has the number of its node,
// then that of the node it refers to, and their marks: a for active, p for pinned, T for retyped
// and o for outside.
func (a *Analysis) Dump(w io.Writer) {
	numbers := map[*Node]int{}
	describe := func(n *Node) string {
		if n = n.find(); n == nil {
			return "-"
		} else if numbers[n] == 0 {
			numbers[n] = len(numbers) + 1
		}
		text := fmt.Sprint("n", numbers[n])
		for i, set := range []bool{n.active, n.pinned, n.retyped, n.outside} {
			if set {
				text += "apTo"[i : i+1]
			}
		}
		return text
	}
	for _, b := range a.bodies {
		fmt.Fprintf(w, "func %v: translated %v, regions %d, reads %d, writes %d %s\n", b.Func, b.Translated, len(b.In.Regions), len(b.reads), len(b.writes), b.Unknown)
		for _, block := range b.Func.Blocks {
			if !b.In.Own || !b.In.reached[block] {
				continue
			}
			fmt.Fprintf(w, "%v:\n", block)
			for _, instruction := range block.Instrs {
				if v, ok := instruction.(ssa.Value); ok {
					fmt.Fprintf(w, "\t%s = %v\t%s → %s\n", v.Name(), v, describe(b.In.values[v]), describe(b.In.values[v].peek(-1)))
				} else if _, ok := instruction.(*ssa.DebugRef); !ok {
					fmt.Fprintf(w, "\t%v\n", instruction)
				}
			}
		}
	}
}
