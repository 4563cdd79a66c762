package model

// less is the models' one comparison. The oracle has another in its place, which can be flipped.
func less(a, b float64) bool { return a < b }
