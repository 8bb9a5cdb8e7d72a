package linker

import (
	"fmt"
	"maps"
	"strconv"
	"strings"
	"unicode/utf16"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
)

// The canonical form of a concatenation takes its operands from the stack, as invokedynamic does, and has its constants in a recipe.

// operandMark stands for an operand in a recipe. Characters are spelled as numbers, so none looks like it.
func operandMark(t cf.Type) string {
	switch {
	case t.IsReference():
		t = cf.Object
	case t == cf.Byte || t == cf.Short:
		t = cf.Int
	}
	return "<" + string(t) + ">"
}

func spellChars(chars []uint16) string {
	var text strings.Builder
	for _, char := range chars {
		fmt.Fprint(&text, char, ",")
	}
	return text.String()
}

func (c *canonicaliser) respellDynamicConcat(at int) {
	site := c.method.Steps[at].Constant
	if site.Bootstrap.Method.Member.Class != "java/lang/invoke/StringConcatFactory" || len(site.Bootstrap.Args) != 1 || site.Bootstrap.Args[0].Tag != cf.TagString {
		return
	}
	const argumentMark = 1
	params, _ := site.Member.Signature()
	recipe := "concatenate "
	for _, char := range site.Bootstrap.Args[0].Chars() {
		if char == argumentMark && len(params) > 0 {
			recipe, params = recipe+operandMark(params[0]), params[1:]
		} else {
			recipe += spellChars([]uint16{char})
		}
	}
	if len(params) == 0 {
		c.replaced[at] = []cf.Instruction{madeUpCall(recipe)}
	}
}

// respellBuilder handles new StringBuilder().append(x).append(y).toString(), which ends at an index.
func (c *canonicaliser) respellBuilder(end int) {
	recipe, replaced := "", map[int][]cf.Instruction{}
	at := end
	for {
		user, builder := at, c.method.Steps[at].Operands()[0]
		step := c.method.Producer(builder)
		if step == nil || int(builder.Defs[0]) >= user {
			return
		}
		if at = int(builder.Defs[0]); step.Op == cf.New {
			break
		}
		part, ok := c.respellAppend(at, replaced)
		if !ok || len(c.method.Uses(frames.Def(at))) != 1 {
			return
		}
		recipe = part + recipe
	}
	start := c.method.Steps[at:]
	if start[1].Op != cf.Dup || start[2].Op != cf.InvokeSpecial || start[2].Constant.Member.String() != "java.lang.StringBuilder.<init>()" ||
		start[1].Leader || start[2].Leader || len(c.method.Uses(frames.Def(at))) != 2 {
		return
	}
	maps.Copy(c.replaced, replaced)
	c.replaced[at], c.replaced[at+1], c.replaced[at+2] = nil, nil, nil
	c.replaced[end] = []cf.Instruction{madeUpCall("concatenate " + recipe)}
}

// valueOf is how later compilers take the text of an object as soon as they have it, which is when a builder would.
var valueOf = cf.Instruction{Op: cf.InvokeStatic, Constant: &cf.Constant{
	Tag: cf.TagMethod, Member: cf.Member{Class: cf.String.ClassName(), Name: "valueOf", Descriptor: cf.Descriptor([]cf.Type{cf.Object}, cf.String)},
}}

// respellAppend gives the part of a recipe for a call of append, and notes what becomes of its instructions.
func (c *canonicaliser) respellAppend(at int, replaced map[int][]cf.Instruction) (part string, ok bool) {
	step := &c.method.Steps[at]
	if step.Op != cf.InvokeVirtual || step.Constant.Member.Class != "java/lang/StringBuilder" || step.Constant.Member.Name != "append" || step.Pops != 2 {
		return "", false
	}
	params, _ := step.Constant.Member.Signature()
	t, before := params[0], &c.method.Steps[at-1]
	replaced[at] = nil
	if before.Op == cf.Push && !step.Leader {
		if chars, isText := textOf(before.Constant, t); isText {
			replaced[at-1] = nil
			return spellChars(chars), true
		}
	}
	if t == cf.Object && !IsValue(step.Operands()[1].Type) {
		replaced[at] = []cf.Instruction{valueOf}
	}
	return operandMark(t), !t.IsReference() || t == cf.String || t == cf.Object
}

// textOf returns what appending a constant as a type adds, if it is a string, a character or an int.
func textOf(constant *cf.Constant, t cf.Type) (chars []uint16, ok bool) {
	switch {
	case constant.Tag == cf.TagString:
		return constant.Chars(), true
	case t == cf.Char:
		return []uint16{uint16(constant.Bits)}, true
	case t == cf.Int:
		return utf16.Encode([]rune(strconv.Itoa(int(int32(constant.Bits))))), true
	}
	return nil, false
}
