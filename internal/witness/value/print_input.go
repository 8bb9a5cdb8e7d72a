package value

import (
	"cmp"
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// Binding is one line of a printed input.
type Binding struct {
	Name, Text string
}

// Printer spells an input with its aliasing, and then what runs made of it in the same terms.
type Printer struct {
	in       Input
	args     []string
	graph    *graph
	owners   map[int]owner // by ID
	bindings []Binding
	inexact  bool
}

// owner is the variable through which an object is named.
type owner struct {
	name string
	// slot is the argument that refers to all of the object, or stands for one. It is nil for a global.
	slot  *Value
	isVar bool // the name is that of the one cell itself
}

// NewPrinter names the objects of in, whose arguments have these names.
func NewPrinter(in Input, names []string) *Printer {
	p := &Printer{in: in, graph: in.graph(), owners: map[int]owner{}}
	for _, global := range in.Globals {
		p.owners[global.Home.ID] = owner{name: shortName(global.Name), isVar: global.Type.Kind != ir.ArrayType}
	}
	for i := range in.Args {
		p.args = append(p.args, argName(names, i))
		if arg := &in.Args[i]; coversAll(*arg) && p.owners[arg.Object.ID].name == "" {
			p.owners[arg.Object.ID] = owner{name: p.args[i], slot: arg}
		}
	}
	p.bind(p.nameShared())
	// The bindings spell the other objects in place. An outcome can name them by the way to them.
	for i, arg := range in.Args {
		p.nameWithin(p.args[i], arg, 0)
	}
	return p
}

// nameWithin makes an owner of each field or element of v that refers to an object without one.
func (p *Printer) nameWithin(name string, v Value, depth int) {
	const deepest, longest = 4, 16
	if coversAll(v) && p.owners[v.Object.ID].name == "" {
		p.owners[v.Object.ID] = owner{name: name, slot: &v}
	}
	t, fields := v.Type, v.Items
	switch {
	case depth == deepest:
		return
	case v.Object == nil:
	case t.Kind == ir.PointerType:
		t, fields = v.Target().Type, v.Target().Items
	case v.Object.Kind == Instance:
		t, fields = v.Object.Type, v.Object.Items
	case isSequence(v) && len(v.Elements()) <= longest:
		for i, elem := range v.Elements() {
			p.nameWithin(fmt.Sprintf("%s[%d]", name, i), elem, depth+1)
		}
	}
	for i := range min(len(t.Fields), len(fields)) {
		p.nameWithin(name+"."+t.Fields[i].Name, fields[i], depth+1)
	}
}

// coversAll reports whether all of an input's object can be reached by indexing v.
func coversAll(v Value) bool {
	switch o := v.Object; {
	case o == nil || o.ID == 0:
		return false
	case o.Kind != Cells:
		return true
	case len(v.Path) > 1 || v.Path[0] > 0:
		return false
	case v.Type.Kind == ir.SliceType:
		return v.Len == len(o.Items) && v.Type.Elem.Kind != ir.ArrayType
	default:
		return width(v.Type.Elem) == len(o.Items)
	}
}

// nameShared makes up a variable for each object that has several users and no owner.
func (p *Printer) nameShared() (shared []owner) {
	for _, o := range p.graph.objects {
		if o.ID == 0 || len(p.graph.users[o]) < 2 || p.owners[o.ID].name != "" {
			continue
		}
		slot := whole(o)
		if i := slices.IndexFunc(p.graph.users[o], func(user *Value) bool { return coversAll(*user) }); i >= 0 {
			slot = *p.graph.users[o][i]
		}
		name := "shared"
		for n := 2; slices.Contains(p.args, name) || slices.ContainsFunc(shared, func(s owner) bool { return s.name == name }); n++ {
			name = fmt.Sprint("shared", n)
		}
		p.owners[o.ID] = owner{name: name, slot: &slot}
		shared = append(shared, p.owners[o.ID])
	}
	return shared
}

func (p *Printer) bind(shared []owner) {
	for _, o := range slices.Backward(shared) {
		p.add(o.name, o.slot)
	}
	for i := range p.in.Args {
		p.add(p.args[i], &p.in.Args[i])
	}
	for _, global := range p.in.Globals {
		if v := global.Value(); !isZero(v) || len(p.in.Globals) <= 3 {
			p.add(shortName(global.Name), &v)
			p.inexact = true
		}
	}
}

func (p *Printer) add(name string, v *Value) {
	defining := v.Object != nil && p.owners[v.Object.ID].slot == v
	s := speller{spare: true}
	s.names = func(ref Value) (string, bool) {
		if defining {
			defining = false
			return "", false
		}
		text, ok := p.alias(ref)
		if ok && isConverted(ref) {
			text = "(" + ref.Type.Name + ")(" + text + ")"
		}
		p.inexact = p.inexact || ok
		return text, ok
	}
	p.bindings = append(p.bindings, Binding{name, s.value(*v, known)})
	p.inexact = p.inexact || s.inexact
}

// isConverted reports whether v refers to an object of another type with the same underlying one.
func isConverted(v Value) bool {
	return v.Type.Kind == ir.PointerType && v.Target().Type.ID != v.Type.Elem.ID || v.Type.Kind == ir.MapType && v.Object.Type.ID != v.Type.ID
}

// Bindings lists the shared objects, the arguments, and the globals.
func (p *Printer) Bindings() []Binding { return p.bindings }

// Literals spells each argument as a Go expression, if the input is no more than those.
func (p *Printer) Literals() ([]string, bool) {
	if p.inexact || len(p.bindings) != len(p.args) {
		return nil, false
	}
	texts := make([]string, len(p.bindings))
	for i, binding := range p.bindings {
		texts[i] = binding.Text
	}
	return texts, true
}

// alias spells a reference to a named object in terms of that name.
func (p *Printer) alias(v Value) (string, bool) {
	own, ok := p.owners[v.Object.ID]
	if !ok || v.Object.ID == 0 {
		return "", false
	}
	if v.Object.Kind != Cells && v.Type.Kind != ir.SliceType {
		return own.name, true
	}
	isPointer := own.slot != nil && own.slot.Type.Kind == ir.PointerType
	if own.slot != nil && isPointer == (v.Type.Kind == ir.PointerType) && coversAll(v) {
		return own.name, true
	}
	lone := own.isVar || isPointer && own.slot.Type.Elem.Kind != ir.ArrayType
	if v.Type.Kind == ir.PointerType && v.Type.Elem.Kind != ir.ArrayType {
		return "&" + place(own.name, lone, v.Object, v.Path), true
	}
	last := len(v.Path) - 1
	array, from := place(own.name, lone, v.Object, v.Path[:last]), v.Path[last]
	if v.Type.Kind == ir.PointerType {
		return fmt.Sprintf("(%s)(%s[%d:])", v.Type.Name, array, from), true
	}
	w := width(v.Type.Elem)
	bounds := fmt.Sprintf("%d:%d", from, from+v.Len*w)
	if v.Cap*w < len(v.siblings()) {
		bounds += fmt.Sprintf(":%d", from+v.Cap*w)
	}
	return array + "[" + strings.TrimPrefix(bounds, "0") + "]", true
}

// place spells the variable at a path in an object of that name.
func place(name string, lone bool, o *Object, path []int) string {
	if len(path) == 0 {
		return name
	}
	if !lone {
		name += fmt.Sprintf("[%d]", path[0])
	}
	t := o.Type
	for _, step := range path[1:] {
		if t.Kind == ir.ArrayType {
			name, t = name+fmt.Sprintf("[%d]", step), flat(t)
		} else {
			name, t = name+"."+t.Fields[step].Name, t.Fields[step].Type
		}
	}
	return name
}

// objectName says which of the input's objects o is, or stands for.
func (p *Printer) objectName(o *Object) string {
	if own, ok := p.owners[o.ID]; ok {
		return own.name
	}
	for i, arg := range p.in.Args {
		if arg.Object != nil && arg.Object.ID == o.ID && arg.Type.Kind == ir.SliceType {
			return fmt.Sprintf("(the array under %s)", p.args[i])
		}
	}
	return "(an input's " + whole(o).Type.Name + ")"
}

// Content spells a part of an outcome by its content alone.
func (p *Printer) Content(v Value) string {
	s := speller{names: p.stubName}
	return s.value(v, known)
}

// Value spells a part of an outcome by its content, and says what memory of the input it shares.
func (p *Printer) Value(v Value) string {
	text := p.Content(v)
	if v.Object != nil && v.Object.Kind == Boxed {
		v = v.Object.Items[0]
	}
	if v.Object == nil || !shares(v) {
		return text
	}
	if name, ok := p.alias(v); ok {
		return text + ", which is " + name
	}
	if i := slices.IndexFunc(p.in.Args, func(arg Value) bool { return arg.Object != nil && arg.Object.ID == v.Object.ID }); i >= 0 {
		return text + ", sharing memory with " + p.args[i]
	}
	return text + ", sharing memory with the input"
}

func (p *Printer) stubName(v Value) (string, bool) {
	if v.Object.Kind != Stub {
		return "", false
	}
	return p.alias(v)
}

// Call spells an outside call: w.Write([]byte("ab")).
func (p *Printer) Call(call Call) string {
	args := make([]string, len(call.Args))
	for i, arg := range call.Args {
		args[i] = p.Content(arg)
	}
	name := shortName(call.Name)
	if method, _, ok := strings.Cut(name, "("); ok && strings.Contains(method, ".") && !strings.HasSuffix(method, ".") {
		name = method // a JVM method's name lists its parameters
	}
	if call.Receiver && len(args) > 0 {
		if receiver := call.Args[0]; receiver.Object != nil {
			alias, named := p.alias(receiver)
			if named && receiver.Type.Kind == ir.FuncType {
				name = alias
			} else if named {
				name = strings.TrimPrefix(alias, "&") + "." + name[strings.LastIndexByte(name, '.')+1:]
			}
		}
		args = args[1:]
	}
	return name + "(" + strings.Join(args, ", ") + ")"
}

// Script says how a stub replies: "Reader.Read returns 1, nil; then returns 0, nil". It is empty if the replies are all zeros.
func (p *Printer) Script(script Script) string {
	var replies []string
	plain := true
	for _, reply := range script.Replies {
		replies = append(replies, cmp.Or(p.Reply(Call{Reply: Reply{Results: reply.Results, Panics: reply.Panics}}), "returns"))
		plain = plain && !reply.Panics && isZero(Value{Items: reply.Results})
	}
	if plain {
		return ""
	}
	return shortName(script.Name) + " " + strings.Join(replies, "; then ")
}

// Reply says what an outside call did: "sets j.limit = 0 and returns 1, nil". It is empty if the call did nothing.
func (p *Printer) Reply(call Call) string {
	var parts []string
	for _, write := range call.Reply.Writes {
		if target, ok := p.written(call, write); ok {
			parts = append(parts, fmt.Sprintf("sets %s = %v", target, write.Value))
		}
	}
	var results []string
	for _, result := range call.Reply.Results {
		s := speller{names: p.alias, spare: true}
		results = append(results, s.value(result, known))
	}
	if call.Reply.Panics {
		parts = append(parts, "panics")
	} else if len(results) > 0 {
		parts = append(parts, "returns "+strings.Join(results, ", "))
	}
	return strings.Join(parts, " and ")
}

// written spells the variable that a write changes, if it changes one.
func (p *Printer) written(call Call, write Write) (string, bool) {
	arg, captured := write.capturedBy(p.in)
	if write.Captured == nil && write.Arg < len(call.Args) {
		arg = call.Args[write.Arg]
	}
	if arg.Object == nil || isSequence(arg) && arg.Type.Kind != ir.PointerType && write.Path[0] >= len(arg.Elements()) {
		return "", false
	}
	name, ok := p.alias(arg)
	if captured {
		name = p.args[write.Arg]
	} else if !ok {
		name = "(its " + argumentName(call, write.Arg) + ")"
	}
	switch {
	case arg.Type.Kind == ir.JavaObjectType:
		return name + "." + arg.Type.Fields[write.Path[0]].Name, true
	case arg.Type.Kind == ir.PointerType && len(write.Path) == 1:
		return "*" + name, true
	}
	return place(strings.TrimPrefix(name, "&"), arg.Type.Kind == ir.PointerType, &Object{Type: arg.Type.Elem}, write.Path), true
}

// Key is a text that tells in from most other inputs.
func (in Input) Key() string {
	var key strings.Builder
	for _, v := range in.graph().slots {
		fmt.Fprintf(&key, "%d %q %v %d %d", v.Bits, v.Text, v.Path, v.Len, v.Cap)
		if o := v.Object; o != nil {
			fmt.Fprintf(&key, "#%d %v %d %t", o.ID, o.Chars, o.Ordinal, o.Interned)
		}
		key.WriteByte(';')
	}
	for _, script := range in.Script {
		for _, reply := range script.Replies {
			fmt.Fprint(&key, script.Callee, reply.Panics)
		}
	}
	return key.String()
}

// PrivateParts names the unexported fields and variables of in that are not zero, which only their own package can set.
// Those of the library's types that have a constructor do not count.
func (in Input) PrivateParts(names []string) (parts []string) {
	seen := map[*Object]bool{nil: true}
	var visit func(path string, v Value)
	visit = func(path string, v Value) {
		if _, constructed := libraryTypes[v.Type.ID]; constructed || v.Type.ID == "*errors.errorString" {
			return
		}
		for i, item := range v.Items {
			switch {
			case v.Type.Kind != ir.StructType:
				visit(path+"[...]", item)
			case token.IsExported(v.Type.Fields[i].Name):
				visit(path+"."+v.Type.Fields[i].Name, item)
			case !isZero(item):
				parts = append(parts, path+"."+v.Type.Fields[i].Name)
			}
		}
		if o := v.Object; !seen[o] && !o.isConstant() {
			if seen[o] = true; v.Type.Kind == ir.SliceType || o.Kind == Map {
				path += "[...]"
			}
			for _, item := range slices.Concat(o.Keys, o.Items) {
				visit(path, item)
			}
		}
	}
	for i, arg := range in.Args {
		visit(argName(names, i), arg)
	}
	for _, global := range in.Globals {
		if name := shortName(global.Name); token.IsExported(name[strings.LastIndexByte(name, '.')+1:]) {
			visit(name, global.Value())
		} else if !isZero(global.Value()) {
			parts = append(parts, name)
		}
	}
	return slices.Compact(parts)
}
