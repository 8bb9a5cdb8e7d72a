package memory

import (
	"regexp"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// IsValueClass reports whether the JDK tells programs not to go by the identity of the instances of a class.
func IsValueClass(t *ir.Type) bool {
	return t.Java >= ir.JavaString || t.Immutable() && (strings.HasPrefix(t.ID, "java.util.Optional") || strings.HasPrefix(t.ID, "java.time."))
}

var versionLabel = regexp.MustCompile(`@[^#]*`)

// ConstantName is the name of a static object, less the label that it gets where two versions initialise it differently.
func ConstantName(static *ir.Ctor) string { return versionLabel.ReplaceAllString(static.Name, "") }

// HoldsRefs reports whether a value of that sort is a reference or has references in it.
func HoldsRefs(sort *ir.Sort) bool {
	return sort != nil && (sort == ir.Ref || HoldsRefs(sort.Key) || HoldsRefs(sort.Elem))
}

// HidesNil reports whether no caller can tell a nil t from an empty one: it is the digits of a big.Int.
func HidesNil(t *ir.Type) bool { return t.ID == "math/big.nat" }
