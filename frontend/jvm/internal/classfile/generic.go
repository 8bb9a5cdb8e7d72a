package classfile

import "strings"

// A Generic is a class or array type with its type arguments. It is zero where no class is known, as for a type variable.
type Generic struct {
	Type Type
	Args []Generic
}

// readSignature gives "" for a damaged attribute, which the JVM would not notice.
func (r *reader) readSignature() string {
	return (&reader{data: r.data, pool: r.pool, err: new(error)}).text()
}

// Generic returns the field's type as it was declared.
func (f *Field) Generic() Generic {
	g, _ := cutGeneric(f.Signature, 0)
	return g.erasingTo(f.Type)
}

// Generics returns the declared types of the method's parameters and result.
func (m *Method) Generics() (params []Generic, result Generic) {
	_, rest, _ := strings.Cut(m.Signature, "(")
	for rest != "" && rest[0] != ')' {
		var param Generic
		param, rest = cutGeneric(rest, 0)
		params = append(params, param)
	}
	if len(params) != len(m.Params) { // a constructor's hidden parameters are left out
		params = make([]Generic, len(m.Params))
	}
	for i, t := range m.Params {
		params[i] = params[i].erasingTo(t)
	}
	result, _ = cutGeneric(strings.TrimPrefix(rest, ")"), 0)
	return params, result.erasingTo(m.Result)
}

func (g Generic) erasingTo(t Type) Generic {
	if g.Type != t {
		return Generic{Type: t}
	}
	return g
}

// cutGeneric reads one type of a signature (JVMS 4.7.9.1). A wildcard reads as its upper bound. Nothing is left of a malformed text.
func cutGeneric(s string, depth int) (g Generic, rest string) {
	if s == "" || depth > maxDimensions {
		return Generic{}, ""
	}
	switch s[0] {
	case '+':
		return cutGeneric(s[1:], depth+1)
	case '-', '[':
		_, rest = cutGeneric(s[1:], depth+1)
		return Generic{}, rest
	case 'T':
		_, rest, _ = strings.Cut(s, ";")
		return Generic{}, rest
	case 'L':
		return cutClass(s[1:], depth)
	}
	return Generic{}, s[1:]
}

func cutClass(s string, depth int) (g Generic, rest string) {
	for name := ""; ; {
		end := strings.IndexAny(s, "<.;")
		if end < 0 {
			return Generic{}, ""
		}
		mark := s[end]
		name, s = name+s[:end], s[end+1:]
		switch mark {
		case ';':
			if !ValidName(name) {
				return Generic{}, ""
			}
			return Generic{ObjectType(name), g.Args}, s
		case '.':
			name, g.Args = name+"$", nil
		default:
			for s != "" && s[0] != '>' {
				var arg Generic
				arg, s = cutGeneric(s, depth+1)
				g.Args = append(g.Args, arg)
			}
			s = strings.TrimPrefix(s, ">")
		}
	}
}
