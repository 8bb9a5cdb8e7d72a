package translate

import (
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
)

const (
	charSequence cf.Type = "Ljava/lang/CharSequence;"
	collection   cf.Type = "Ljava/util/Collection;"
)

// isCollection reports whether t is a collection type of the JDK.
func (t *Translator) isCollection(static cf.Type) bool {
	class, err := t.ClassOf(static)
	return err == nil && class.Builtin && t.IsSubtype(static, collection)
}
