package synth

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
)

var errMalformed = errors.New("an invokedynamic whose arguments do not fit its bootstrap method")

// Dynamic returns the method that an invokedynamic site calls, unless the site makes a [Lambda].
// inputs are the types of its operands, which may be narrower than the site declares.
func Dynamic(site *cf.Constant, inputs []cf.Type) (*cf.Method, error) {
	bootstrap, args := site.Bootstrap.Method.Member, site.Bootstrap.Args
	a := newAssembler(inputs)
	var err error
	switch bootstrap.Class + "." + bootstrap.Name {
	case "java/lang/invoke/StringConcatFactory.makeConcat":
		err = a.concat(slices.Repeat([]uint16{argumentMark}, len(inputs)), nil)
	case "java/lang/invoke/StringConcatFactory.makeConcatWithConstants":
		if err = errMalformed; len(args) > 0 && args[0].Tag == cf.TagString {
			err = a.concat(args[0].Chars(), args[1:])
		}
	case "java/lang/runtime/ObjectMethods.bootstrap":
		err = a.recordMethod(site.Member.Name, args)
	case "java/lang/runtime/SwitchBootstraps.typeSwitch":
		err = a.patternSwitch(args, "")
	case "java/lang/runtime/SwitchBootstraps.enumSwitch":
		if params, _ := site.Member.Signature(); len(params) > 0 {
			err = a.patternSwitch(args, params[0])
		}
	default:
		err = fmt.Errorf("invokedynamic through %s.%s", cf.DottedName(bootstrap.Class), bootstrap.Name)
	}
	if err == nil && len(a.code.Instructions) == 0 {
		err = errMalformed
	}
	if err != nil {
		return nil, err
	}
	_, result := site.Member.Signature()
	return a.finish(site.Member.Name, result), nil
}

// In a recipe for concatenation, these stand for the next operand and the next constant.
const (
	argumentMark = 1
	constantMark = 2
)

// Concat returns a method that joins texts, with the text of one of its parameters between each two.
func Concat(texts [][]uint16, params []cf.Type) *cf.Method {
	a := newAssembler(params)
	a.push(cf.StringConstant(texts[0]))
	for i, t := range params {
		a.load(i)
		a.appendValue(t)
		a.appendChars(texts[i+1])
	}
	a.returnText()
	return a.finish("format", cf.String)
}

// Hash returns a method that does what Objects.hash does with its parameters.
func Hash(params []cf.Type) *cf.Method {
	a := newAssembler(params)
	a.pushInt(1)
	for i := range params {
		a.pushInt(31)
		a.typed(cf.Mul, cf.Int)
		a.load(i)
		a.call(cf.InvokeStatic, "java/util/Objects", "hashCode", cf.Int, cf.Object)
		a.typed(cf.Add, cf.Int)
	}
	a.ret(cf.Int)
	return a.finish("hash", cf.Int)
}

func (a *assembler) concat(recipe []uint16, constants []*cf.Constant) error {
	a.push(cf.StringConstant(nil))
	for next := 0; len(recipe) > 0; {
		n := slices.IndexFunc(append(slices.Clip(recipe), argumentMark), func(c uint16) bool { return c == argumentMark || c == constantMark })
		switch {
		case n > 0:
			a.appendChars(recipe[:n])
		case recipe[0] == argumentMark && next < len(a.params):
			a.load(next)
			a.appendValue(a.params[next])
			next++
		case recipe[0] == constantMark && len(constants) > 0 && constants[0].Tag == cf.TagString:
			a.appendChars(constants[0].Chars())
			constants = constants[1:]
		default:
			return errMalformed
		}
		recipe = recipe[max(n, 1):]
	}
	a.returnText()
	return nil
}

func (a *assembler) appendChars(chars []uint16) {
	a.push(cf.StringConstant(chars))
	a.join()
}

func (a *assembler) appendText(text string) { a.appendChars(utf16.Encode([]rune(text))) }

// appendValue adds the text of the value on top of the stack to the string below it.
func (a *assembler) appendValue(t cf.Type) {
	if t != cf.Boolean && t != cf.Char {
		t = kind(t)
	}
	a.call(cf.InvokeStatic, model.Package+"/Text", "of", cf.String, t)
	a.join()
}

func (a *assembler) join() {
	a.call(cf.InvokeStatic, model.Package+"/Native", "join", cf.String, cf.String, cf.String)
}

func (a *assembler) returnText() {
	a.call(cf.InvokeStatic, model.Package+"/Native", "fresh", cf.String, cf.String)
	a.ret(cf.String)
}

// recordMethod is given the record class, its component names, and a getter for each component.
func (a *assembler) recordMethod(name string, args []*cf.Constant) error {
	if len(args) < 2 || args[0].Tag != cf.TagClass || len(a.params) == 0 {
		return errMalformed
	}
	var fields []cf.Member
	for _, getter := range args[2:] {
		if getter.Handle != cf.HandleGetField {
			return errMalformed
		}
		fields = append(fields, getter.Member)
	}
	switch {
	case name == "toString":
		a.recordText(args[0].Text, fields)
	case name == "hashCode":
		a.recordHash(fields)
	case name == "equals" && len(a.params) == 2:
		a.recordEquals(cf.ObjectType(args[0].Text), fields)
	}
	return nil
}

func (a *assembler) recordText(class string, fields []cf.Member) {
	simple := class[strings.LastIndexByte(class, '/')+1:]
	if i := strings.LastIndexByte(simple, '$'); i > 0 {
		simple = strings.TrimLeft(simple[i+1:], "0123456789") // a local record's name has a number before it
	}
	a.push(cf.StringConstant(nil))
	a.appendText(simple + "[")
	separator := ""
	for _, f := range fields {
		a.appendText(separator + f.Name + "=")
		a.load(0)
		a.member(cf.GetField, f)
		a.appendValue(cf.Type(f.Descriptor))
		separator = ", "
	}
	a.appendText("]")
	a.returnText()
}

func (a *assembler) recordHash(fields []cf.Member) {
	a.pushInt(0)
	for _, f := range fields {
		a.pushInt(31)
		a.typed(cf.Mul, cf.Int)
		a.load(0)
		a.member(cf.GetField, f)
		if t := cf.Type(f.Descriptor); t.IsReference() {
			a.call(cf.InvokeStatic, "java/util/Objects", "hashCode", cf.Int, cf.Object)
		} else {
			a.call(cf.InvokeStatic, t.Boxed().ClassName(), "hashCode", cf.Int, t)
		}
		a.typed(cf.Add, cf.Int)
	}
	a.ret(cf.Int)
}

// recordEquals compares from the last component to the first, as the JDK does.
func (a *assembler) recordEquals(record cf.Type, fields []cf.Member) {
	a.load(0)
	a.load(1)
	same := a.branch(cf.If, cf.Object, cf.Equal)
	a.load(1)
	a.typed(cf.InstanceOf, record)
	differ := []int{a.ifFalse()}
	for _, f := range slices.Backward(fields) {
		a.load(0)
		a.member(cf.GetField, f)
		a.load(1)
		a.typed(cf.CheckCast, record)
		a.member(cf.GetField, f)
		differ = append(differ, a.ifUnequal(cf.Type(f.Descriptor)))
	}
	a.land(same)
	a.pushInt(1)
	a.ret(cf.Int)
	a.land(differ...)
	a.pushInt(0)
	a.ret(cf.Int)
}

func (a *assembler) ifUnequal(t cf.Type) int {
	switch kind(t) {
	case cf.Object:
		a.call(cf.InvokeStatic, "java/util/Objects", "equals", cf.Boolean, cf.Object, cf.Object)
		return a.ifFalse()
	case cf.Int:
		return a.branch(cf.If, cf.Int, cf.NotEqual)
	default:
		a.call(cf.InvokeStatic, t.Boxed().ClassName(), "compare", cf.Int, t, t)
		return a.branch(cf.IfZero, cf.Int, cf.NotEqual)
	}
}

// patternSwitch returns the index of the first label, from its second parameter on, that its first matches.
// In a switch on an enum, a string label is the name of a constant.
func (a *assembler) patternSwitch(labels []*cf.Constant, enum cf.Type) error {
	if len(a.params) != 2 || !a.params[0].IsReference() {
		return errors.New("a switch with primitive patterns")
	}
	a.load(0)
	present := a.branch(cf.IfZero, cf.Object, cf.NotEqual)
	a.pushInt(-1)
	a.ret(cf.Int)
	a.land(present)
	for i, label := range labels {
		a.load(1)
		a.pushInt(i)
		skipped := a.branch(cf.If, cf.Int, cf.Greater)
		a.load(0)
		missed, err := a.ifNoMatch(label, enum)
		if err != nil {
			return err
		}
		a.pushInt(i)
		a.ret(cf.Int)
		a.land(skipped, missed)
	}
	a.pushInt(len(labels))
	a.ret(cf.Int)
	return nil
}

func (a *assembler) ifNoMatch(label *cf.Constant, enum cf.Type) (int, error) {
	name := label.Text
	if class, constant, ok := enumDescription(label); ok {
		enum, name = class, constant
	}
	switch {
	case label.Tag == cf.TagClass && label.Text != "":
		a.typed(cf.InstanceOf, cf.ObjectType(label.Text))
	case enum != "" && name != "":
		a.member(cf.GetStatic, cf.Member{Class: enum.ClassName(), Name: name, Descriptor: string(enum)})
		return a.branch(cf.If, cf.Object, cf.NotEqual), nil
	case label.Tag == cf.TagString:
		a.push(label)
		a.emit(cf.Instruction{Op: cf.Swap})
		a.call(cf.InvokeVirtual, "java/lang/String", "equals", cf.Boolean, cf.Object)
	case label.Tag == cf.TagInteger:
		a.push(label)
		a.call(cf.InvokeStatic, model.Package+"/Patterns", "isNumber", cf.Boolean, cf.Object, cf.Int)
	default:
		return 0, errors.New("a switch with primitive patterns")
	}
	return a.ifFalse(), nil
}

// enumDescription reads the dynamic constant EnumDesc.of(ClassDesc.of(class), constant).
func enumDescription(c *cf.Constant) (class cf.Type, constant string, ok bool) {
	args := factoryArguments(c, "java/lang/Enum$EnumDesc")
	if len(args) != 2 {
		return "", "", false
	}
	name := factoryArguments(args[0], "java/lang/constant/ClassDesc")
	if len(name) != 1 {
		return "", "", false
	}
	return cf.ObjectType(strings.ReplaceAll(name[0].Text, ".", "/")), args[1].Text, true
}

func factoryArguments(c *cf.Constant, class string) []*cf.Constant {
	if c.Tag != cf.TagDynamic || c.Bootstrap.Method.Member.Name != "invoke" || len(c.Bootstrap.Args) == 0 {
		return nil
	}
	if factory := c.Bootstrap.Args[0].Member; factory.Class != class || factory.Name != "of" {
		return nil
	}
	return c.Bootstrap.Args[1:]
}
