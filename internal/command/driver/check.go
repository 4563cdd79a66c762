package driver

// Check asks for the model's properties.
type Check struct {
	Min, Max []float64
	Trials   int
	Seed     uint64
	Skip     string
	// A model with several Results is checked for the one with the index Result.
	Result, Results int
}

// Outcome is what became of a property.
type Outcome struct {
	Text   string
	Failed bool
}
