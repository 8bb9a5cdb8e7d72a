//go:build go1.22

package godriver

import (
	"reflect"
	"regexp"
	"strings"
)

var (
	regexpType = reflect.TypeFor[regexp.Regexp]()
	valueType  = reflect.TypeFor[reflect.Value]()
)

// regexpFields are all that the model has of a regexp.Regexp. The rest is compiled from them.
var regexpFields = []string{"expr", "longest"}

func setRegexp(v reflect.Value, parts []Node, fields string) {
	given := map[string]Node{}
	for i, name := range strings.Fields(fields) {
		given[name] = parts[i]
	}
	compiled, err := regexp.Compile(given["expr"].Text)
	if err != nil {
		fail(IllTyped)
	}
	if given["longest"].Num != 0 {
		compiled.Longest()
	}
	v.Set(reflect.ValueOf(compiled).Elem())
}

// asModelled leaves out of a library's value what the model does not have.
func asModelled(v reflect.Value) reflect.Value {
	if v.Type() != regexpType {
		return v
	}
	bare := reflect.New(regexpType).Elem()
	for _, name := range regexpFields {
		f, _ := regexpType.FieldByName(name)
		field(bare, f.Index[0]).Set(field(v, f.Index[0]))
	}
	return bare
}
