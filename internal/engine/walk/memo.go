package walk

// memos are what the runs of a sub-model keep for their replays, in the order in which a run asks for them.
type memos struct {
	// Lasting is set by an engine if the numbers of one run of a sub-model stay valid in the next.
	Lasting bool

	kept  []any
	asked int
}

// Memo returns a place for something that is computed at this point of the path. A replay finds
// there what the run before it left. The place is valid until the next call.
func (w *Walker) Memo() *any {
	if !w.Lasting {
		return new(any)
	}
	if !w.Replaying() {
		w.kept = append(w.kept[:w.asked], nil)
	}
	w.asked++
	return &w.kept[w.asked-1]
}
