package classfile

import (
	"errors"
	"fmt"
	"strings"
)

const (
	// MaxSize is the size in bytes of the largest class file accepted. The JDK's largest is under 1 MB.
	MaxSize = 32 << 20
	// NewestJava is the latest Java release whose class files are understood.
	NewestJava = 25

	magic       = 0xCAFEBABE
	majorOffset = 44 // Java n writes major version n + 44
)

// ErrTooLarge is the error for a class file of more than MaxSize bytes.
var ErrTooLarge = fmt.Errorf("the class file is larger than the limit of %d MB", MaxSize>>20)

// Parse parses a class file. The result keeps references into data.
func Parse(data []byte) (*Class, error) {
	if len(data) > MaxSize {
		return nil, ErrTooLarge
	}
	r := &reader{data: data, err: new(error)}
	if r.unsigned(4) != magic && r.ok() {
		return nil, errors.New("not a class file: it does not start with 0xCAFEBABE")
	}
	r.u2() // the minor version
	c := &Class{Major: r.u2()}
	if java := c.Major - majorOffset; java > NewestJava {
		return nil, fmt.Errorf("the class file is for Java %d, and Pequod reads up to Java %d: compile with `javac --release %[2]d` or lower", java, NewestJava)
	}
	r.readPool()
	r.readClass(c)
	if len(r.data) > 0 {
		r.fail("%d bytes follow its end", len(r.data))
	}
	if !r.ok() {
		return nil, damaged(*r.err)
	}
	return c, nil
}

func damaged(cause error) error {
	return fmt.Errorf("the class file is damaged (%w): compile or download it again", cause)
}

func (r *reader) readClass(c *Class) {
	c.pool = r.pool
	c.Flags, c.Name, c.Super, c.Interfaces = Flags(r.u2()), r.class(), r.optional(TagClass), r.classes()
	if !ValidName(c.Name) {
		r.fail("%q is not a class name", c.Name)
	}
	r.repeat(func() { c.Fields = append(c.Fields, r.readField(c)) })
	r.repeat(func() { c.Methods = append(c.Methods, r.readMethod(c)) })
	r.attributes(func(name string, body *reader) {
		c.Annotations = append(c.Annotations, body.readAnnotations(name)...)
		body.readClassAttribute(c, name)
	})
	r.linkBootstraps(c.bootstraps)
}

func (r *reader) readClassAttribute(c *Class, name string) {
	switch name {
	case "SourceFile":
		c.SourceFile = r.text()
	case "PermittedSubclasses":
		c.Permitted = r.classes()
	case "NestHost":
		c.NestHost = r.class()
	case "NestMembers":
		c.NestMembers = r.classes()
	case "Record":
		c.Record = true
	case "InnerClasses":
		r.repeat(func() {
			if inner := r.class(); strings.HasPrefix(inner, c.Name+"$") {
				c.Nested = append(c.Nested, inner)
			}
			r.bytes(6)
		})
	case "BootstrapMethods":
		r.repeat(func() {
			b := Bootstrap{Method: r.constant(TagMethodHandle)}
			r.repeat(func() { b.Args = append(b.Args, r.constant(loadable...)) })
			c.bootstraps = append(c.bootstraps, b)
		})
	}
}

func (r *reader) readField(c *Class) *Field {
	f := &Field{Class: c, Flags: Flags(r.u2()), Name: r.text(), Type: Type(r.text())}
	r.checkDescriptor(string(f.Type), false)
	r.attributes(func(name string, body *reader) {
		f.Annotations = append(f.Annotations, body.readAnnotations(name)...)
		if name == "Signature" {
			f.Signature = body.readSignature()
		}
		if name == "ConstantValue" && f.Flags.Has(Static) {
			f.Constant = body.constant(constantTag(f.Type))
		}
	})
	return f
}

func constantTag(t Type) Tag {
	switch t {
	case Long:
		return TagLong
	case Float:
		return TagFloat
	case Double:
		return TagDouble
	case Boolean, Byte, Char, Short, Int:
		return TagInteger
	}
	return TagString
}

func (r *reader) readMethod(c *Class) *Method {
	m := &Method{Class: c, Flags: Flags(r.u2()), Name: r.text(), Descriptor: r.text()}
	var err error
	if m.Params, m.Result, err = ParseDescriptor(m.Descriptor); err != nil {
		r.fail("%w", err)
	}
	r.attributes(func(name string, body *reader) {
		m.Annotations = append(m.Annotations, body.readAnnotations(name)...)
		switch name {
		case "Code":
			m.raw = body.data
		case "Signature":
			m.Signature = body.readSignature()
		case "MethodParameters":
			for n := body.u1(); n > 0 && body.ok(); n-- {
				m.ParamNames = append(m.ParamNames, body.optional(TagUTF8))
				body.u2()
			}
		}
	})
	if m.HasCode() != (m.raw != nil) {
		r.fail("the flags of method %s do not fit its body", m.Name)
	}
	return m
}
