package classfile

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

const deepestAnnotation = 64

// readAnnotations spells the entries of an attribute, if it is one of those that hold annotations for reflection.
// The JVM does not check these, so a damaged one is spelled as its bytes.
func (r *reader) readAnnotations(attribute string) (texts []string) {
	body := &reader{data: r.data, pool: r.pool, err: new(error)}
	switch attribute {
	case "RuntimeVisibleAnnotations":
		body.repeat(func() { texts = append(texts, body.readAnnotation(0)) })
	case "RuntimeVisibleParameterAnnotations":
		for i := range body.u1() {
			body.repeat(func() { texts = append(texts, fmt.Sprint(body.readAnnotation(0), " of parameter ", i)) })
		}
	case "AnnotationDefault":
		texts = []string{"default " + body.readElement(0)}
	}
	if !body.ok() {
		return []string{fmt.Sprintf("%s %x", attribute, r.data)}
	}
	return texts
}

func (r *reader) readAnnotation(depth int) string {
	class := r.text()
	var pairs []string
	r.repeat(func() { pairs = append(pairs, r.text()+"="+r.readElement(depth+1)) })
	return class + "(" + strings.Join(pairs, ",") + ")"
}

// readElement follows JVMS 4.7.16.1.
func (r *reader) readElement(depth int) string {
	if depth > deepestAnnotation {
		r.fail("annotations are nested too deeply")
	}
	switch tag := r.u1(); tag {
	case 'B', 'C', 'I', 'S', 'Z':
		return fmt.Sprint(int32(r.constant(TagInteger).Bits))
	case 'J':
		return fmt.Sprint(int64(r.constant(TagLong).Bits))
	case 'F':
		return fmt.Sprint(math.Float32frombits(uint32(r.constant(TagFloat).Bits)))
	case 'D':
		return fmt.Sprint(math.Float64frombits(r.constant(TagDouble).Bits))
	case 's':
		return strconv.Quote(r.text())
	case 'c':
		return r.text()
	case 'e':
		return r.text() + r.text()
	case '@':
		return r.readAnnotation(depth)
	case '[':
		var elements []string
		r.repeat(func() { elements = append(elements, r.readElement(depth+1)) })
		return "{" + strings.Join(elements, ",") + "}"
	default:
		r.fail("an annotation has the tag %d", tag)
		return ""
	}
}
