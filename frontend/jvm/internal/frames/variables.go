package frames

import (
	"cmp"
	"fmt"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
)

// A Variable is a source-level local variable: the stores to one slot that some load cannot tell apart.
type Variable struct {
	Name string
	// Type is as narrow as both the source and the stored values allow.
	Type cf.Type
	// Stores counts the places that assign it. Being passed as an argument is one.
	Stores int

	declared cf.Type
	values   Range
}

// Variables maps each store, increment and input to the variable that it writes.
func (m *Method) Variables() map[Def]*Variable {
	group := m.groupStores()
	variables := map[Def]*Variable{}
	add := func(def Def, v Value, local *cf.Local, fallback string) {
		variable := variables[group(def)]
		if variable == nil {
			variable = &Variable{Name: fallback, Type: v.Type, values: v.Range}
		}
		if local != nil && variable.declared == "" {
			variable.Name, variable.declared = local.Name, local.Type
		}
		variable.Stores++
		variable.values = variable.values.join(v.Range)
		variables[def], variables[group(def)] = variable, variable
	}
	names := InputNames(m.Method)
	for i, t := range m.Inputs() {
		add(Param(i), valueOf(t), &cf.Local{Name: names[i], Type: t}, "")
	}
	for at := range m.Steps {
		step := &m.Steps[at]
		switch fallback := fmt.Sprint("local", step.Local); {
		case !step.Reached:
		case step.Op == cf.Store:
			add(Def(at), step.Operands()[0], m.Body.LocalAt(step.Local, at+1), cmp.Or(m.nameOf(step.Operands()[0]), fallback))
		case step.Op == cf.Increment:
			add(Def(at), valueOf(cf.Int), m.Body.LocalAt(step.Local, at), fallback)
		}
	}
	for _, v := range variables {
		v.narrow()
	}
	return variables
}

// nameOf names the variables that javac makes for a for-each loop, which hold the array and the index.
func (m *Method) nameOf(v Value) string {
	step := m.Producer(v)
	switch {
	case step == nil || len(m.Body.Locals) == 0:
	case step.Op == cf.Push:
		return "index"
	case step.Op == cf.GetField || step.Op == cf.GetStatic:
		return step.Constant.Member.Name
	case step.Op == cf.Load:
		if local := m.Body.LocalAt(step.Local, int(v.Defs[0])); local != nil {
			return local.Name
		}
	}
	return ""
}

// groupStores returns a function that gives one representative for the definitions of each variable.
func (m *Method) groupStores() func(Def) Def {
	parent := map[Def]Def{}
	var find func(Def) Def
	find = func(def Def) Def {
		if up, ok := parent[def]; ok {
			parent[def] = find(up)
			return parent[def]
		}
		return def
	}
	union := func(a, b Def) {
		if a, b = find(a), find(b); a != b {
			parent[b] = a
		}
	}
	for at := range m.Steps {
		defs := m.Steps[at].Variable.Defs
		for _, def := range defs {
			union(defs[0], def)
		}
		if m.Steps[at].Reached && m.Steps[at].Op == cf.Increment {
			union(defs[0], Def(at))
		}
	}
	return find
}

func (v *Variable) narrow() {
	if v.Type != cf.Int {
		return
	}
	for _, t := range []cf.Type{cf.Boolean, cf.Byte, cf.Char, cf.Short} {
		if v.declared == t && v.values.Fits(t) || v.declared == "" && v.values == RangeOf(t) {
			v.Type = t
		}
	}
}

// InputNames returns the names of a method's receiver and parameters.
// Where the class file has none, input i is called arg<i>.
func InputNames(m *cf.Method) []string {
	inputs := m.Inputs()
	names := make([]string, len(inputs))
	code, _ := m.Code() // a method with no readable code has no local names
	slot := 0
	for i, t := range inputs {
		names[i] = fmt.Sprint("arg", i)
		param := i - (len(inputs) - len(m.Params))
		switch {
		case param < 0:
			names[i] = "this"
		case code != nil && code.LocalAt(slot, 0) != nil:
			names[i] = code.LocalAt(slot, 0).Name
		case len(m.ParamNames) == len(m.Params) && m.ParamNames[param] != "":
			names[i] = m.ParamNames[param]
		}
		slot += t.Slots()
	}
	return names
}
