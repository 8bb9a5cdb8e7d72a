package classfile

import (
	"fmt"
	"strconv"
	"unicode/utf16"
)

// A Tag is the kind of a constant.
type Tag uint8

// The kinds of constant.
const (
	TagUTF8            Tag = 1
	TagInteger         Tag = 3
	TagFloat           Tag = 4
	TagLong            Tag = 5
	TagDouble          Tag = 6
	TagClass           Tag = 7
	TagString          Tag = 8
	TagField           Tag = 9
	TagMethod          Tag = 10
	TagInterfaceMethod Tag = 11
	TagNameAndType     Tag = 12
	TagMethodHandle    Tag = 15
	TagMethodType      Tag = 16
	TagDynamic         Tag = 17
	TagInvokeDynamic   Tag = 18
	TagModule          Tag = 19
	TagPackage         Tag = 20
)

// loadable lists the constants that ldc and bootstrap arguments may name.
var loadable = []Tag{TagInteger, TagFloat, TagLong, TagDouble, TagClass, TagString, TagMethodHandle, TagMethodType, TagDynamic}

// A HandleKind says what a method handle does with its member.
type HandleKind uint8

// The kinds of method handle.
const (
	HandleGetField HandleKind = iota + 1
	HandleGetStatic
	HandlePutField
	HandlePutStatic
	HandleInvokeVirtual
	HandleInvokeStatic
	HandleInvokeSpecial
	HandleNew
	HandleInvokeInterface
)

// A Constant is an entry of the constant pool, with its references followed.
type Constant struct {
	Tag       Tag
	Handle    HandleKind // of a MethodHandle
	Bits      uint64     // of a number
	Text      string     // of a UTF8, Class, String or MethodType
	Member    Member     // of a Field, Method, MethodHandle, Dynamic or InvokeDynamic
	Bootstrap *Bootstrap // of a Dynamic or InvokeDynamic

	encoded       []byte // Text in modified UTF-8, which can hold lone surrogates
	first, second int    // the indexes that the entry holds
}

// StringConstant returns the String constant of these UTF-16 code units.
func StringConstant(chars []uint16) *Constant {
	c := &Constant{Tag: TagString, Text: string(utf16.Decode(chars))}
	for _, char := range chars {
		c.encoded = append(c.encoded, 0xE0|byte(char>>12), 0x80|byte(char>>6)&0x3F, 0x80|byte(char)&0x3F)
	}
	return c
}

// IntConstant returns the Integer constant n.
func IntConstant(n int) *Constant { return &Constant{Tag: TagInteger, Bits: uint64(uint32(n))} }

// Chars returns the UTF-16 code units of a String constant.
func (c *Constant) Chars() []uint16 {
	chars, _ := decodeChars(c.encoded) // checked when the pool was read
	return chars
}

// String returns a text that identifies the constant, whatever its place in the pool.
func (c *Constant) String() string {
	budget := 1000 // dynamic constants may refer to each other without end
	return c.describe(&budget)
}

func (c *Constant) describe(budget *int) string {
	text := fmt.Sprint(c.Tag, c.Handle, c.Bits, strconv.Quote(c.Text+string(c.encoded)), c.Member.Class, ".", c.Member.Name, ":", c.Member.Descriptor)
	if *budget--; c.Bootstrap != nil && *budget > 0 {
		text += "{" + c.Bootstrap.Method.describe(budget)
		for _, arg := range c.Bootstrap.Args {
			text += "," + arg.describe(budget)
		}
		text += "}"
	}
	return text
}

func (r *reader) readPool() {
	count := r.u2()
	if count > len(r.data) {
		r.bytes(count) // fails, before a large pool is allocated for a small file
		return
	}
	r.pool = make([]Constant, count)
	for i := 1; i < count && r.ok(); i++ {
		r.pool[i] = r.readConstant()
		if tag := r.pool[i].Tag; tag == TagLong || tag == TagDouble {
			i++
		}
	}
	for _, link := range []func(*Constant){r.linkText, r.linkMember, r.linkHandle} {
		for i := 1; i < count && r.ok(); i++ {
			link(&r.pool[i])
		}
	}
}

func (r *reader) readConstant() Constant {
	c := Constant{Tag: Tag(r.u1())}
	switch c.Tag {
	case TagUTF8:
		c.encoded = r.bytes(r.u2())
		c.Text = r.decodeText(c.encoded)
	case TagInteger, TagFloat:
		c.Bits = r.unsigned(4)
	case TagLong, TagDouble:
		c.Bits = r.unsigned(8)
	case TagClass, TagString, TagMethodType, TagModule, TagPackage:
		c.first = r.u2()
	case TagField, TagMethod, TagInterfaceMethod, TagNameAndType, TagDynamic, TagInvokeDynamic:
		c.first, c.second = r.u2(), r.u2()
	case TagMethodHandle:
		c.Handle, c.first = HandleKind(r.u1()), r.u2()
	default:
		r.fail("its constant pool has an entry of unknown kind %d", c.Tag)
	}
	return c
}

func (r *reader) linkText(c *Constant) {
	switch c.Tag {
	case TagClass, TagString, TagMethodType:
		text := r.constantAt(c.first, TagUTF8)
		c.Text, c.encoded = text.Text, text.encoded
		if c.Tag == TagMethodType {
			r.checkDescriptor(c.Text, true)
		}
		if c.Tag == TagClass && !ValidName(c.Text) && (!validType(c.Text) || !Type(c.Text).IsArray()) {
			r.fail("%q is not a class name", c.Text)
		}
	case TagNameAndType:
		c.Member.Name = r.constantAt(c.first, TagUTF8).Text
		c.Member.Descriptor = r.constantAt(c.second, TagUTF8).Text
	}
}

func (r *reader) linkMember(c *Constant) {
	switch c.Tag {
	case TagField, TagMethod, TagInterfaceMethod, TagDynamic, TagInvokeDynamic:
		c.Member = r.constantAt(c.second, TagNameAndType).Member
		if c.Tag != TagDynamic && c.Tag != TagInvokeDynamic {
			c.Member.Class = r.constantAt(c.first, TagClass).Text
		}
		r.checkDescriptor(c.Member.Descriptor, c.Tag != TagField && c.Tag != TagDynamic)
	}
}

func (r *reader) linkHandle(c *Constant) {
	switch {
	case c.Tag != TagMethodHandle:
	case c.Handle < HandleGetField || c.Handle > HandleInvokeInterface:
		r.fail("it has a method handle of unknown kind %d", c.Handle)
	case c.Handle <= HandlePutStatic:
		c.Member = r.constantAt(c.first, TagField).Member
	default:
		c.Member = r.constantAt(c.first, TagMethod, TagInterfaceMethod).Member
	}
}

// linkBootstraps runs last, since the bootstrap table is an attribute of the class.
func (r *reader) linkBootstraps(table []Bootstrap) {
	for i := range r.pool {
		switch c := &r.pool[i]; {
		case c.Tag != TagDynamic && c.Tag != TagInvokeDynamic:
		case c.first < len(table):
			c.Bootstrap = &table[c.first]
		default:
			r.fail("bootstrap method #%d is missing", c.first)
		}
	}
}

func (r *reader) checkDescriptor(descriptor string, method bool) {
	if method {
		if _, _, err := ParseDescriptor(descriptor); err != nil {
			r.fail("%w", err)
		}
	} else if !validType(descriptor) {
		r.fail("%q is not a field descriptor", descriptor)
	}
}

func (r *reader) decodeText(encoded []byte) string {
	for _, b := range encoded {
		if b == 0 || b >= 0x80 {
			chars, ok := decodeChars(encoded)
			if !ok {
				r.fail("its constant pool holds malformed text")
			}
			return string(utf16.Decode(chars))
		}
	}
	return string(encoded)
}

// decodeChars decodes modified UTF-8, which spends one to three bytes on each UTF-16 code unit.
func decodeChars(encoded []byte) (chars []uint16, ok bool) {
	for len(encoded) > 0 {
		char, size := uint16(encoded[0]), 1
		switch {
		case char&0xE0 == 0xC0:
			char, size = char&0x1F, 2
		case char&0xF0 == 0xE0:
			char, size = char&0x0F, 3
		case char == 0 || char >= 0x80:
			return nil, false
		}
		if size > len(encoded) {
			return nil, false
		}
		for _, b := range encoded[1:size] {
			if b&0xC0 != 0x80 {
				return nil, false
			}
			char = char<<6 | uint16(b&0x3F)
		}
		chars, encoded = append(chars, char), encoded[size:]
	}
	return chars, true
}
