package load

// FirstEdition is set while code is translated to meet a pin that the first release stored. Stored and new code
// meet through the names of regions, constructors and outside procedures, so that code is translated as it was then.
var FirstEdition bool

// An Edited key keeps apart what a cache holds for each edition, and for each set of loaded packages, since one more may assign a variable.
type Edited[K comparable] struct {
	key      K
	first    bool
	packages int
}

// InEdition returns key as the edition in force has it.
func InEdition[K comparable](key K) Edited[K] { return Edited[K]{key, FirstEdition, len(unpublished)} }
