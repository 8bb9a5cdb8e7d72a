package translate

import (
	"regexp"
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// isToken reports whether the exception that the present instruction allocates need not be made: its
// constructor does nothing else, and it is only thrown, to where nothing looks at it. If so, it marks
// the constructor's call as skipped, and so too whatever only builds the message.
func (b *methodBuilder) isToken() bool {
	constructor := -1
	for _, use := range b.method.Uses(frames.Def(b.at)) {
		step := &b.method.Steps[use.At]
		switch {
		case step.Op == cf.Throw && !b.observed && !b.isInspected(use.At):
		case step.Op == cf.InvokeSpecial && use.Operand == 0 && constructor < 0 && b.callsInert(b.method, step, 0):
			constructor = use.At
		default:
			return false
		}
	}
	if constructor < 0 {
		return false
	}
	b.skipped[constructor] = true
	for _, arg := range b.method.Steps[constructor].Operands()[1:] {
		for _, at := range b.messageSteps(arg) {
			b.skipped[at] = true
		}
	}
	return true
}

// token stands for an exception that the method makes. Those of the JDK's own checks count as run-time faults.
func (b *methodBuilder) token(class cf.Type) *ir.Term {
	if b.FirstEdition || b.Owner(b.method.Class).Builtin {
		return memory.Token(b.Type(class))
	}
	return memory.DeliberateToken(b.Type(class))
}

// isPlain reports whether the text of a value can be had without running any of the user's code.
func isPlain(v frames.Value) bool {
	return !v.Type.IsReference() || v.Type == frames.Null || linker.IsValue(v.Type)
}

func allPlain(values []frames.Value) bool {
	return !slices.ContainsFunc(values, func(v frames.Value) bool { return !isPlain(v) })
}

// callsInert reports whether an instruction calls an exception's constructor that only fills in the exception.
func (t *Translator) callsInert(caller *frames.Method, step *frames.Step, depth int) bool {
	const deepest = 20
	call := t.Link(caller, step)
	switch {
	case call.Err != nil || call.Method.Name != "<init>" || depth > deepest:
		return false
	case slices.Contains(call.Method.Params, "Ljava/lang/Class;") && t.Owner(call.Method.Class).Builtin:
		return false // it asks the class for its name, which fails on null
	case call.Method.Class.Package() == "java/lang" && allPlain(step.Operands()[1:]):
		return true
	case cf.ObjectType(call.Method.Class.Name) == cf.Throwable:
		return !slices.Equal(call.Method.Params, []cf.Type{cf.Throwable}) // that one calls toString on its cause
	}
	m, err := t.Analyse(call.Method)
	if err != nil {
		return false
	}
	for i := range m.Steps {
		s := &m.Steps[i]
		onReceiver := s.Reached && s.Pops > 0 && m.IsReceiver(s.Operands()[0])
		switch {
		case s.Op == cf.Load, s.Op == cf.Push, s.Op == cf.PushNull, s.Op == cf.Return:
		case s.Op == cf.PutField && onReceiver:
		case s.Op == cf.InvokeSpecial && onReceiver && t.callsInert(m, s, depth+1):
		default:
			return false
		}
	}
	return true
}

// madeFor returns the instruction that makes v, if just so many others use what it makes.
func (b *methodBuilder) madeFor(v frames.Value, users int) (step *frames.Step, at int) {
	if step = b.method.Producer(v); step == nil || len(b.method.Uses(v.Defs[0])) != users {
		return nil, 0
	}
	return step, int(v.Defs[0])
}

// messageSteps lists the instructions that only turn plain values into the string v, which is used once, and that cannot throw.
func (b *methodBuilder) messageSteps(v frames.Value) []int {
	step, at := b.madeFor(v, 1)
	if step == nil || step.Op < cf.InvokeVirtual || step.Op > cf.InvokeDynamic {
		return nil
	}
	var earlier []int
	switch operands := step.Operands(); {
	case step.Op == cf.InvokeDynamic:
		if step.Constant.Bootstrap.Method.Member.Class == "java/lang/invoke/StringConcatFactory" && allPlain(operands) {
			return []int{at}
		}
	case step.Constant.Member.String() == "java.lang.StringBuilder.toString()":
		earlier = b.builderSteps(operands[0])
	case step.Constant.Member.String() == "java.lang.String.format(java.lang.String,java.lang.Object[])":
		earlier = b.formatSteps(operands[0], operands[1])
	}
	if earlier == nil {
		return nil
	}
	return append(earlier, at)
}

// builderSteps lists the instructions of new StringBuilder().append(x).append(y), as Java 8 concatenates.
func (b *methodBuilder) builderSteps(v frames.Value) (steps []int) {
	for {
		step, at := b.madeFor(v, 1)
		if step == nil || step.Op != cf.InvokeVirtual {
			break
		}
		if m := step.Constant.Member; m.Class != "java/lang/StringBuilder" || m.Name != "append" || step.Pops != 2 ||
			!isPlain(step.Operands()[1]) || step.Operands()[1].Type == frames.Null {
			return nil
		}
		steps, v = append(steps, at), step.Operands()[0]
	}
	step, at := b.madeFor(v, 2)
	if step == nil || step.Op != cf.New {
		return nil
	}
	for _, use := range b.method.Uses(v.Defs[0]) {
		if user := &b.method.Steps[use.At]; user.Op == cf.InvokeSpecial && user.Pops == 1 {
			return append(steps, at, use.At)
		}
	}
	return nil
}

// conversion matches a % and, if it starts one of the conversions that are sure to be valid, all of that.
var conversion = regexp.MustCompile(`%(?:[%n]|-?[1-9]\d?s|s|(?:0?[1-9]\d?)?[dxX]|(?:\.\d)?[feg])?`)

// formatSteps lists the instructions that fill the array for String.format, if the format is a constant that fits its plain elements.
func (b *methodBuilder) formatSteps(format, array frames.Value) []int {
	text := b.method.Producer(format)
	if text == nil || text.Op != cf.Push {
		return nil
	}
	conversions := slices.DeleteFunc(conversion.FindAllString(text.Constant.Text, -1), func(c string) bool { return c == "%%" || c == "%n" })
	step, at := b.madeFor(array, len(conversions)+1)
	if step == nil || step.Op != cf.NewArray || step.Type != cf.Objects || !isExactly(step.Operands()[0], len(conversions)) {
		return nil
	}
	steps, filled := []int{at}, map[int]bool{}
	for _, use := range b.method.Uses(array.Defs[0]) {
		if store := &b.method.Steps[use.At]; store.Op == cf.StoreElement && use.Operand == 0 {
			index, element := store.Operands()[1], store.Operands()[2]
			i := int(index.Range.Lo)
			if !isExactly(index, i) || i < 0 || i >= len(conversions) || !converts(conversions[i], element) {
				return nil
			}
			steps, filled[i] = append(steps, use.At), true
		}
	}
	if len(filled) != len(conversions) {
		return nil
	}
	return steps
}

func isExactly(v frames.Value, n int) bool { return int(v.Range.Lo) == n && int(v.Range.Hi) == n }

func converts(conversion string, v frames.Value) bool {
	switch primitive := v.Type.Unboxed(); conversion[len(conversion)-1] {
	case 's':
		return isPlain(v)
	case 'd', 'x', 'X':
		return slices.Contains([]cf.Type{cf.Byte, cf.Short, cf.Int, cf.Long}, primitive)
	case 'f', 'e', 'g':
		return primitive == cf.Float || primitive == cf.Double
	}
	return false
}
