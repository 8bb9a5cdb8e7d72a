// Package classfile parses JVM class files, as chapter 4 of the Java Virtual
// Machine Specification lays them out, up to Java 25.
//
// Parse checks the structure of a file. A method's instructions are decoded,
// and checked, only when Method.Code asks for them.
package classfile

import (
	"path"
	"strings"
	"sync"
)

// Flags are the access flags of a class, field or method.
type Flags uint16

// The access flags. Some bits mean one thing on a field and another on a method.
const (
	Public       Flags = 0x0001
	Private      Flags = 0x0002
	Protected    Flags = 0x0004
	Static       Flags = 0x0008
	Final        Flags = 0x0010
	Synchronized Flags = 0x0020
	Volatile     Flags = 0x0040
	Bridge       Flags = 0x0040
	Varargs      Flags = 0x0080
	Transient    Flags = 0x0080
	Native       Flags = 0x0100
	Interface    Flags = 0x0200
	Abstract     Flags = 0x0400
	Synthetic    Flags = 0x1000
	Enum         Flags = 0x4000
	Module       Flags = 0x8000
)

// Has reports whether any flag of mask is set.
func (f Flags) Has(mask Flags) bool { return f&mask != 0 }

// A Class is a parsed class file. Class names are in internal form: java/lang/String.
type Class struct {
	Major      int
	Flags      Flags
	Name       string
	Super      string // empty for java/lang/Object
	Interfaces []string
	Fields     []*Field
	Methods    []*Method

	SourceFile  string   // empty without debug information
	Permitted   []string // the direct subtypes of a sealed type
	NestHost    string
	NestMembers []string
	Nested      []string // the member, local and anonymous classes that InnerClasses names
	Record      bool
	Annotations []string // as for a Field

	pool       []Constant
	bootstraps []Bootstrap
}

// A Field is a field declaration.
type Field struct {
	Class       *Class
	Flags       Flags
	Name        string
	Type        Type
	Constant    *Constant // the ConstantValue attribute, if any
	Signature   string    // the Signature attribute, if any
	Annotations []string  // those that reflection can see, each as one text
}

// A Method is a method declaration.
type Method struct {
	Class       *Class
	Flags       Flags
	Name        string
	Descriptor  string
	Params      []Type // without the receiver
	Result      Type
	ParamNames  []string // the MethodParameters attribute, if any
	Signature   string   // likewise
	Annotations []string // as for a Field, with those of its parameters and its default value

	raw     []byte // the Code attribute
	decode  sync.Once
	code    *Code
	codeErr error
}

// A Bootstrap says how an invokedynamic call site or a dynamic constant is linked.
type Bootstrap struct {
	Method *Constant // a MethodHandle
	Args   []*Constant
}

// Package returns the class's package in internal form, empty for the unnamed one.
func (c *Class) Package() string {
	if i := strings.LastIndexByte(c.Name, '/'); i >= 0 {
		return c.Name[:i]
	}
	return ""
}

// SourcePath returns the class's source file relative to the source root,
// or its class file if it has no debug information.
func (c *Class) SourcePath() string {
	if c.SourceFile == "" {
		return c.Name + ".class"
	}
	return path.Join(c.Package(), c.SourceFile)
}

// Method returns the method that c itself declares with this name and descriptor, or nil.
func (c *Class) Method(name, descriptor string) *Method {
	for _, m := range c.Methods {
		if m.Name == name && m.Descriptor == descriptor {
			return m
		}
	}
	return nil
}

// Field returns the field that c itself declares with this name and type, or nil.
func (c *Class) Field(name string, t Type) *Field {
	for _, f := range c.Fields {
		if f.Name == name && f.Type == t {
			return f
		}
	}
	return nil
}

// IsStatic reports whether the method has no receiver.
func (m *Method) IsStatic() bool { return m.Flags.Has(Static) }

// NewMethod makes up a method that class does not declare. With no code, it is native.
func NewMethod(class *Class, flags Flags, name string, params []Type, result Type, code *Code) *Method {
	m := &Method{Class: class, Flags: flags | Synthetic, Name: name, Descriptor: Descriptor(params, result), Params: params, Result: result}
	if code == nil {
		m.Flags |= Native
	} else {
		m.decode.Do(func() { m.code = code })
	}
	return m
}

// HasCode reports whether the method has a body: it is neither abstract nor native.
func (m *Method) HasCode() bool { return !m.Flags.Has(Abstract | Native) }

// Code returns the body of a method that has one.
func (m *Method) Code() (*Code, error) {
	m.decode.Do(func() { m.code, m.codeErr = decodeCode(m) })
	return m.code, m.codeErr
}

// Inputs returns the types of the receiver, if there is one, and of the parameters.
func (m *Method) Inputs() []Type {
	if m.IsStatic() {
		return m.Params
	}
	return append([]Type{ObjectType(m.Class.Name)}, m.Params...)
}

// Member returns the symbolic reference to m.
func (m *Method) Member() Member { return Member{m.Class.Name, m.Name, m.Descriptor} }

// String returns the method as a user names it: com.acme.A.f(int,long).
func (m *Method) String() string { return m.Member().String() }

// String returns the field as Java names it: com.acme.A.count.
func (f *Field) String() string { return DottedName(f.Class.Name) + "." + f.Name }

// DottedName turns an internal class name into a binary one: java.util.Map$Entry.
func DottedName(internal string) string { return strings.ReplaceAll(internal, "/", ".") }
