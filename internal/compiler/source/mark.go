package source

import (
	"regexp"
	"strconv"
)

// At run time a comparison is known only by its file and line. To tell apart
// those of one line, a line directive can mark the file's name with an offset.

// Marks matches those marks.
var Marks = regexp.MustCompile(`#at(\d+)\b`)

// Mark returns the marked name.
func Mark(name string, offset int) string { return name + "#at" + strconv.Itoa(offset) }

// Unmark returns the name and the offset, which is -1 if there is no mark.
func Unmark(marked string) (name string, offset int) {
	all := Marks.FindAllStringSubmatchIndex(marked, -1)
	if len(all) == 0 || all[len(all)-1][1] != len(marked) {
		return marked, -1
	}
	last := all[len(all)-1]
	offset, _ = strconv.Atoi(marked[last[2]:])
	return marked[:last[0]], offset
}
