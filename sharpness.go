package smooth

// WithSharpnessInput returns a separate Evaluator of the same model with one more input, the
// last, which multiplies Options.Sharpness. Under the default of 1 it is the sharpness itself. So
// the sharpness has its entries in the gradient and the Hessian, and can be searched over, like any input.
//
// To do that for part of a model, or in package trace, use logic.SharpenFunc.
func (e *Evaluator[F]) WithSharpnessInput() *Evaluator[F] {
	return (*Evaluator[F])(e.core().WithSharpnessInput())
}
