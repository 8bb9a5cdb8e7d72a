package linker

import (
	"fmt"
	"slices"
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
	recipe, dropped := "", []int{}
	isQuiet := true // nothing from here to the end could tell when an object's toString runs
	at := end
	for {
		user, builder := at, c.method.Steps[at].Operands()[0]
		step := c.method.Producer(builder)
		if step == nil || int(builder.Defs[0]) >= user {
			return
		}
		at = int(builder.Defs[0])
		isQuiet = isQuiet && !slices.ContainsFunc(c.method.Steps[at+1:user], func(s frames.Step) bool { return s.Op != cf.Load && s.Op != cf.Push })
		if step.Op == cf.New {
			break
		}
		part, isFolded := c.appended(at, isQuiet)
		if part == "" || len(c.method.Uses(frames.Def(at))) != 1 {
			return
		}
		if recipe, dropped = part+recipe, append(dropped, at); isFolded {
			dropped = append(dropped, at-1)
		}
	}
	start := c.method.Steps[at:]
	if start[1].Op != cf.Dup || start[2].Op != cf.InvokeSpecial || start[2].Constant.Member.String() != "java.lang.StringBuilder.<init>()" ||
		start[1].Leader || start[2].Leader || len(c.method.Uses(frames.Def(at))) != 2 {
		return
	}
	for _, each := range append(dropped, at, at+1, at+2) {
		c.replaced[each] = nil
	}
	c.replaced[end] = []cf.Instruction{madeUpCall("concatenate " + strings.ReplaceAll(recipe, emptyPart, ""))}
}

const emptyPart = "<>"

// appended gives the part of a recipe for a call of append, or "", and whether that takes in the constant before it.
func (c *canonicaliser) appended(at int, isQuiet bool) (part string, isFolded bool) {
	step := &c.method.Steps[at]
	if step.Op != cf.InvokeVirtual || step.Constant.Member.Class != "java/lang/StringBuilder" || step.Constant.Member.Name != "append" || step.Pops != 2 {
		return "", false
	}
	params, _ := step.Constant.Member.Signature()
	t, before := params[0], &c.method.Steps[at-1]
	if before.Op == cf.Push && !step.Leader {
		switch constant := before.Constant; {
		case constant.Tag == cf.TagString:
			return spellChars(constant.Chars()) + emptyPart, true
		case t == cf.Char:
			return spellChars([]uint16{uint16(constant.Bits)}), true
		case t == cf.Int:
			return spellChars(utf16.Encode([]rune(strconv.Itoa(int(int32(constant.Bits)))))), true
		}
	}
	if t.IsReference() && t != cf.String && (t != cf.Object || !isQuiet && !IsValue(step.Operands()[1].Type)) {
		return "", false
	}
	return operandMark(t), false
}
