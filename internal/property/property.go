// Package property names a model's built-in properties, for package proptest and the command alike.
package property

// Names are those by which the properties are switched off, in the order of a report.
var Names = []string{"finite", "replays", "weights", "between", "crisp", "gradient", "jumps", "hessian", "nestings"}
