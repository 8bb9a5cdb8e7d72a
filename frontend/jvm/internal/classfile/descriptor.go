package classfile

import (
	"fmt"
	"strings"
)

// A Type is a field descriptor, such as I, [J or Ljava/lang/String;, or V for no result.
type Type string

// The primitive types, and the classes that the JVM itself relies on.
const (
	Void    Type = "V"
	Boolean Type = "Z"
	Byte    Type = "B"
	Char    Type = "C"
	Short   Type = "S"
	Int     Type = "I"
	Long    Type = "J"
	Float   Type = "F"
	Double  Type = "D"

	Object    Type = "Ljava/lang/Object;"
	String    Type = "Ljava/lang/String;"
	Throwable Type = "Ljava/lang/Throwable;"
	ClassType Type = "Ljava/lang/Class;"
	Objects   Type = "[" + Object
)

const maxDimensions = 255

var primitiveNames = map[Type]string{
	Void: "void", Boolean: "boolean", Byte: "byte", Char: "char", Short: "short",
	Int: "int", Long: "long", Float: "float", Double: "double",
}

var boxes = map[Type]Type{
	Boolean: "Ljava/lang/Boolean;", Byte: "Ljava/lang/Byte;", Char: "Ljava/lang/Character;", Short: "Ljava/lang/Short;",
	Int: "Ljava/lang/Integer;", Long: "Ljava/lang/Long;", Float: "Ljava/lang/Float;", Double: "Ljava/lang/Double;",
}

// Boxed returns the class that boxes a primitive type.
func (t Type) Boxed() Type { return boxes[t] }

// Unboxed returns the primitive type that t boxes, or "" if t is no box.
func (t Type) Unboxed() Type {
	for primitive, box := range boxes {
		if box == t {
			return primitive
		}
	}
	return ""
}

// ObjectType returns the type that a Class constant names: a class or an array.
func ObjectType(name string) Type {
	if strings.HasPrefix(name, "[") {
		return Type(name)
	}
	return Type("L" + name + ";")
}

// IsArray reports whether t is an array type.
func (t Type) IsArray() bool { return len(t) > 1 && t[0] == '[' }

// IsReference reports whether t is a class, interface or array type.
func (t Type) IsReference() bool { return len(t) > 1 }

// Slots returns how many local variables a value of type t takes up.
func (t Type) Slots() int {
	switch t {
	case Void:
		return 0
	case Long, Double:
		return 2
	}
	return 1
}

// Elem returns the component type of an array type.
func (t Type) Elem() Type { return t[1:] }

// ClassName is the inverse of ObjectType.
func (t Type) ClassName() string {
	if t.IsReference() && !t.IsArray() {
		return string(t[1 : len(t)-1])
	}
	return string(t)
}

// Java returns t as Java source spells it, with binary class names.
func (t Type) Java() string {
	switch {
	case t.IsArray():
		return t.Elem().Java() + "[]"
	case t.IsReference():
		return DottedName(t.ClassName())
	}
	return primitiveNames[t]
}

// cutType splits the field descriptor at the start of s from the rest.
func cutType(s string) (t Type, rest string, ok bool) {
	n := len(s) - len(strings.TrimLeft(s, "["))
	if n == len(s) || n > maxDimensions {
		return "", "", false
	}
	if s[n] == 'L' {
		end := strings.IndexByte(s[n:], ';')
		if end < 0 || !ValidName(s[n+1:n+end]) {
			return "", "", false
		}
		n += end
	} else if !strings.Contains("ZBCSIJFD", s[n:n+1]) {
		return "", "", false
	}
	return Type(s[:n+1]), s[n+1:], true
}

func validType(s string) bool {
	_, rest, ok := cutType(s)
	return ok && rest == ""
}

// ValidName reports whether name is a class name in internal form.
func ValidName(name string) bool {
	return name != "" && name[0] != '/' && name[len(name)-1] != '/' &&
		!strings.ContainsAny(name, ".;[") && !strings.Contains(name, "//")
}

// ParseDescriptor splits a method descriptor into parameter types and result type.
func ParseDescriptor(descriptor string) (params []Type, result Type, err error) {
	rest, ok := strings.CutPrefix(descriptor, "(")
	for ok && !strings.HasPrefix(rest, ")") {
		var t Type
		t, rest, ok = cutType(rest)
		params = append(params, t)
	}
	if !ok || rest != ")V" && !validType(rest[1:]) {
		return nil, "", fmt.Errorf("%q is not a method descriptor", descriptor)
	}
	return params, Type(rest[1:]), nil
}

// Descriptor is the inverse of ParseDescriptor.
func Descriptor(params []Type, result Type) string {
	var text strings.Builder
	for _, p := range params {
		text.WriteString(string(p))
	}
	return "(" + text.String() + ")" + string(result)
}

// A Member is a symbolic reference to a field or method.
type Member struct {
	Class      string // empty in a dynamic constant or call site
	Name       string
	Descriptor string
}

// Signature returns the parameter types and result type of a method reference.
func (m Member) Signature() (params []Type, result Type) {
	params, result, _ = ParseDescriptor(m.Descriptor) // checked when the pool was read
	return params, result
}

// String returns the member as a user names it: com.acme.A.f(int,long).
func (m Member) String() string {
	name := ObjectType(m.Class).Java() + "." + m.Name
	if !strings.HasPrefix(m.Descriptor, "(") {
		return name
	}
	params, _ := m.Signature()
	names := make([]string, len(params))
	for i, p := range params {
		names[i] = p.Java()
	}
	return name + "(" + strings.Join(names, ",") + ")"
}
