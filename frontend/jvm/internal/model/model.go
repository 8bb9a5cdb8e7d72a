// Package model stands in for the parts of the JDK that cannot be read from
// bytecode, and says how far into the rest translation may go.
//
// A model is plain Java where it can be: the sources are in java/ and their
// compiled classes are embedded. What they bottom out in is given as terms.
package model

//go:generate sh -c "rm -rf classes && javac -g --release 8 -Xlint:-options -d classes java/*.java"

import (
	"embed"
	"io/fs"
	"path"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/classpath"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
)

// Package is the Java package of the models, in internal form.
const Package = "pequod/model"

//go:embed classes
var compiled embed.FS

// Classes returns the compiled models.
func Classes() classpath.Source {
	root, _ := fs.Sub(compiled, "classes") // the name is valid
	return classpath.Folder(root, "")
}

// Models finds the method that stands for a method of the JDK.
type Models struct {
	byMethod map[string]*cf.Method // by key
	fields   map[string][]*cf.Field
}

// The JDK classes that have models.
var modelled = []string{
	"java/lang/Character", "java/lang/Double", "java/lang/Float", "java/lang/Integer", "java/lang/Long", "java/lang/Math",
	"java/lang/NullPointerException", "java/lang/String", "java/lang/StringBuilder", "java/lang/System", "java/lang/Throwable",
	"java/lang/reflect/Array", "java/util/ArrayList", "java/util/Arrays", "java/util/Objects", "jdk/internal/util/ArraysSupport",
}

// Load reads the models from a loader that has [Classes] and the JDK's. Nothing else may be using it yet.
func Load(loader *hierarchy.Loader) (*Models, error) {
	m := &Models{byMethod: map[string]*cf.Method{}, fields: map[string][]*cf.Field{}}
	for _, name := range modelled {
		class, err := loader.Class(Package + "/" + path.Base(name) + "Model")
		if err != nil {
			return nil, err
		}
		for _, method := range class.Methods {
			if method.Flags.Has(cf.Public) {
				m.byMethod[key(name, method.Name, method.Params)] = method
			}
			if err := m.readInstructions(method, loader); err != nil {
				return nil, err
			}
		}
	}
	for _, name := range []string{Contracts, Samples} {
		class, err := loader.Class(name)
		if err != nil {
			return nil, err
		}
		for _, method := range class.Methods {
			if err := m.readInstructions(method, loader); err != nil {
				return nil, err
			}
		}
	}
	return m, nil
}

func key(class, name string, inputs []cf.Type) string {
	return class + "." + name + cf.Descriptor(inputs, "")
}

// readInstructions turns the calls of class Field, and of Native.construct, into the instructions that they stand for.
func (m *Models) readInstructions(method *cf.Method, loader *hierarchy.Loader) error {
	code, err := method.Code()
	if err != nil {
		return err
	}
	for i := range code.Instructions {
		in := &code.Instructions[i]
		if in.Op == cf.InvokeStatic && in.Constant.Member.Class == Package+"/Native" && in.Constant.Member.Name == "construct" {
			params, _ := in.Constant.Member.Signature()
			in.Op, in.Constant = cf.InvokeSpecial, &cf.Constant{Tag: cf.TagMethod, Member: cf.Member{Class: params[0].ClassName(), Name: "<init>", Descriptor: "()V"}}
		}
		if in.Op != cf.InvokeStatic || in.Constant.Member.Class != Package+"/Field" {
			continue
		}
		params, t := in.Constant.Member.Signature()
		if in.Op = cf.GetField; t == cf.Void {
			in.Op, t = cf.PutField, params[1]
		}
		ref := cf.Member{Class: params[0].ClassName(), Name: in.Constant.Member.Name, Descriptor: string(t)}
		in.Constant = &cf.Constant{Tag: cf.TagField, Member: ref}
		if m.Field(ref) == nil {
			owner, err := loader.Class(ref.Class)
			if err != nil {
				return err
			}
			m.fields[ref.Class] = append(m.fields[ref.Class], &cf.Field{Class: owner.Class, Flags: cf.Synthetic, Name: ref.Name, Type: t})
		}
	}
	return nil
}

// For returns the model of a JDK method, or nil. Its parameters are the method's inputs.
func (m *Models) For(method *cf.Method) *cf.Method {
	name := method.Name
	if name == "<init>" {
		name = "init"
	}
	return m.byMethod[key(method.Class.Name, name, method.Inputs())]
}

// Creator returns the model that makes what a constructor of an immutable class would, or nil.
func (m *Models) Creator(constructor *cf.Method) *cf.Method {
	return m.byMethod[key(constructor.Class.Name, "create", constructor.Params)]
}

// Field returns the field that models have given to a class, or nil.
func (m *Models) Field(ref cf.Member) *cf.Field {
	for _, f := range m.fields[ref.Class] {
		if f.Name == ref.Name {
			return f
		}
	}
	return nil
}

// Elements returns the field that holds the content of a collection which is known only by its contract.
func (m *Models) Elements() *cf.Field {
	return m.Field(cf.Member{Class: cf.Object.ClassName(), Name: "elements"})
}

// Fields returns the instance fields of a class whose own are hidden by [IsReplaced].
func (m *Models) Fields(class *hierarchy.Class) []*cf.Field { return m.fields[class.Name] }

// IsRecent reports whether the first edition had no model for a method of the JDK.
func IsRecent(m *cf.Method) bool {
	return m.Class.Name == "java/util/ArrayList" || m.String() == "java.lang.String.join(java.lang.CharSequence,java.lang.Iterable)"
}

// Owns reports whether a class is one of the models.
func Owns(class *cf.Class) bool { return strings.HasPrefix(class.Name, Package+"/") }
