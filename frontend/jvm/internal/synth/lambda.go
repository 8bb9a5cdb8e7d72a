package synth

import (
	"slices"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
)

// A Lambda is the class that LambdaMetafactory would make for one lambda expression or method reference.
type Lambda struct {
	Interfaces []cf.Type    // the functional one first
	Captured   []cf.Type    // what an instance holds
	Target     *cf.Constant // the handle of the method that it calls
	// Bodies implement the interface's method and its bridges, by name and descriptor.
	// Each takes what is captured, and then the method's parameters.
	Bodies map[string]*cf.Method
	// Shape is the same for two lambdas that differ only in their Target.
	Shape string
}

// IsLambda reports whether an invokedynamic site makes a lambda.
func IsLambda(site *cf.Constant) bool {
	return site.Bootstrap.Method.Member.Class == "java/lang/invoke/LambdaMetafactory"
}

const serializableFlag = 1 // of altMetafactory

// NewLambda reads a site for which IsLambda holds.
func NewLambda(site *cf.Constant) (*Lambda, error) {
	args := site.Bootstrap.Args
	if len(args) < 3 || args[0].Tag != cf.TagMethodType || args[1].Handle < cf.HandleInvokeVirtual || args[2].Tag != cf.TagMethodType {
		return nil, errMalformed
	}
	captured, functional := site.Member.Signature()
	l := &Lambda{Interfaces: []cf.Type{functional}, Captured: captured, Target: args[1], Bodies: map[string]*cf.Method{}}
	l.Shape = site.Member.Name + site.Member.Descriptor + args[2].Text
	descriptors := []string{args[0].Text}
	for _, extra := range args[min(4, len(args)):] {
		switch l.Shape += extra.Text; extra.Tag {
		case cf.TagClass:
			l.Interfaces = append(l.Interfaces, cf.ObjectType(extra.Text))
		case cf.TagMethodType:
			descriptors = append(descriptors, extra.Text)
		default: // a count
		}
	}
	if len(args) > 3 && args[3].Bits&serializableFlag != 0 {
		l.Interfaces, l.Shape = append(l.Interfaces, "Ljava/io/Serializable;"), l.Shape+" serializable"
	}
	for _, descriptor := range descriptors {
		body, err := l.body(cf.Member{Descriptor: descriptor}, cf.Member{Descriptor: args[2].Text})
		if err != nil {
			return nil, err
		}
		l.Bodies[site.Member.Name+descriptor] = body
	}
	return l, nil
}

var handleOps = map[cf.HandleKind]cf.Op{
	cf.HandleInvokeVirtual: cf.InvokeVirtual, cf.HandleInvokeStatic: cf.InvokeStatic, cf.HandleInvokeInterface: cf.InvokeInterface,
	cf.HandleInvokeSpecial: cf.InvokeSpecial, cf.HandleNew: cf.InvokeSpecial,
}

const lambdaPurpose = "lambda"

// IsLambdaBody reports whether m is one of a lambda's Bodies.
func IsLambdaBody(m *cf.Method) bool {
	return m.Class == Host && strings.HasPrefix(m.Name, lambdaPurpose)
}

// body casts each argument from its erased type to its instantiated one, and converts it to what the target takes.
func (l *Lambda) body(erased, instantiated cf.Member) (*cf.Method, error) {
	params, result := erased.Signature()
	exactParams, _ := instantiated.Signature()
	call := cf.Instruction{Op: handleOps[l.Target.Handle], Constant: &cf.Constant{Tag: cf.TagMethod, Member: l.Target.Member}}
	takes := frames.CallInputs(&call)
	_, gives := l.Target.Member.Signature()
	a := newAssembler(slices.Concat(l.Captured, params))
	if l.Target.Handle == cf.HandleNew {
		gives, takes = takes[0], takes[1:]
		a.allocate(gives)
	}
	exact := slices.Concat(l.Captured, exactParams)
	if len(takes) != len(a.params) || len(exact) != len(a.params) || gives == cf.Void && result != cf.Void {
		return nil, errMalformed
	}
	for i, t := range a.params {
		a.load(i)
		a.convert(t, exact[i])
		a.convert(exact[i], takes[i])
	}
	a.emit(call)
	if result != cf.Void {
		a.convert(gives, result)
	}
	a.ret(result)
	return a.finish(lambdaPurpose, result), nil
}

func (a *assembler) convert(from, to cf.Type) {
	switch {
	case from == to:
	case from.IsReference() && to.IsReference():
		a.typed(cf.CheckCast, to)
	case from.IsReference():
		a.unbox(from, to)
	case to.IsReference():
		if to.Unboxed() != "" {
			a.convert(from, to.Unboxed())
			from = to.Unboxed()
		}
		a.call(cf.InvokeStatic, from.Boxed().ClassName(), "valueOf", from.Boxed(), from)
	case kind(from) != kind(to):
		a.emit(cf.Instruction{Op: cf.Convert, Type: kind(from), To: to})
	}
}

func (a *assembler) unbox(from, to cf.Type) {
	primitive := from.Unboxed()
	if primitive == "" {
		primitive, from = to, "Ljava/lang/Number;"
		if to == cf.Boolean || to == cf.Char {
			from = to.Boxed()
		}
		a.typed(cf.CheckCast, from)
	}
	a.call(cf.InvokeVirtual, from.ClassName(), primitive.Java()+"Value", primitive)
	a.convert(primitive, to)
}
