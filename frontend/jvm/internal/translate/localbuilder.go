package translate

import (
	"slices"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// A StringBuilder or StringBuffer that never leaves its method is kept as a variable that holds its text. Outside
// calls then neither see nor change it, and it leaves the same memory as concatenation does.

const (
	stringBuilder cf.Type = "Ljava/lang/StringBuilder;"
	stringBuffer  cf.Type = "Ljava/lang/StringBuffer;"
)

// onBuilder returns the method of StringBuilder that does what m does for StringBuffer, and otherwise m.
func (t *Translator) onBuilder(m *cf.Method) *cf.Method {
	if cf.ObjectType(m.Class.Name) != stringBuffer {
		return m
	}
	descriptor := strings.Replace(m.Descriptor, ")"+string(stringBuffer), ")"+string(stringBuilder), 1)
	if twin, err := t.Method(cf.Member{Class: stringBuilder.ClassName(), Name: m.Name, Descriptor: descriptor}); err == nil {
		return twin
	}
	return m
}

// newLocalBuilder returns a stand-in for the builder that the present instruction makes, or nil if that may escape.
func (b *methodBuilder) newLocalBuilder() *ir.Term {
	var calls []int
	for makers := []frames.Def{frames.Def(b.at)}; len(makers) > 0; makers = makers[1:] {
		for _, use := range b.method.Uses(makers[0]) {
			step := &b.method.Steps[use.At]
			if use.Operand != 0 || !b.keepsBuilder(step) {
				return nil
			}
			if origin, sole := b.method.Origin(step.Operands()[0]); !sole || origin != makers[0] {
				return nil
			}
			if calls = append(calls, use.At); step.Result.Type == stringBuilder || step.Result.Type == stringBuffer {
				makers = append(makers, frames.Def(use.At))
			}
		}
	}
	text := b.graph.Variable(b.builderName(), ir.Ref)
	b.block.Assign(text, literal(""))
	for _, at := range calls {
		b.builderTexts[at] = text
	}
	return memory.Token(b.Type(stringBuilder))
}

// builderName is that of the variable in which the present instruction's builder is first stored.
func (b *methodBuilder) builderName() string {
	for at := b.at; at < len(b.method.Steps); at++ {
		if step := &b.method.Steps[at]; step.Reached && step.Op == cf.Store && slices.Equal(step.Operands()[0].Defs, []frames.Def{frames.Def(b.at)}) {
			return b.variables[frames.Def(at)].Name
		}
	}
	return "text"
}

// keepsBuilder reports whether an instruction calls a modelled method of StringBuilder that works on no other builder.
func (b *methodBuilder) keepsBuilder(step *frames.Step) bool {
	if step.Op != cf.InvokeVirtual && step.Op != cf.InvokeSpecial {
		return false
	}
	call := b.Link(b.method, step)
	if call.Err != nil {
		return false
	}
	m := b.onBuilder(call.Method)
	if cf.ObjectType(m.Class.Name) != stringBuilder || b.Models.For(m) == nil {
		return false
	}
	return appendsObject(m) || !slices.ContainsFunc(step.Operands()[1:], func(v frames.Value) bool { return !isPlain(v) && v.Type != "[C" })
}

func appendsObject(m *cf.Method) bool {
	return m.Name == "append" && slices.Equal(m.Params, []cf.Type{cf.Object})
}

// callLocalBuilder lends the text to the stand-in for as long as the model of m runs.
func (b *methodBuilder) callLocalBuilder(text *ir.Term, m *cf.Method, args []operand) *ir.Term {
	if m = b.onBuilder(m); appendsObject(m) { // toString may do anything, so it runs first
		textOf, _ := b.Method(cf.Member{Class: model.Package + "/Text", Name: "of", Descriptor: cf.Descriptor(m.Params, cf.String)}) // it is embedded
		args = []operand{args[0], {frames.Value{Type: cf.String}, b.call(textOf, args[1:])}}
		m = m.Class.Method(m.Name, cf.Descriptor([]cf.Type{cf.String}, stringBuilder))
	}
	region, standIn := memory.FieldRegion(b.Type(stringBuilder).Fields[0]), memory.Token(b.Type(stringBuilder))
	others := b.hold(ir.Read(region, b.state))
	b.block.Assign(b.state, ir.Write(region, b.state, ir.Store(ir.Zero(region.Sort), standIn, text)))
	takeBack := func() {
		b.block.Assign(text, ir.Select(ir.Read(region, b.state), standIn))
		b.block.Assign(b.state, ir.Write(region, b.state, others))
	}
	b.raise = func(exception operand) {
		takeBack()
		b.throw(exception)
	}
	args[0].Type, args[0].term = stringBuilder, standIn
	result := b.call(m, args)
	takeBack()
	if b.raise = b.throw; m.Result == stringBuilder {
		return standIn
	}
	return result
}
