package model

import (
	"path"
	"slices"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
)

const pipelines = Package + "/Pipelines$"

// IsPipeline reports whether a class holds parts of streams.
func IsPipeline(class *cf.Class) bool { return strings.HasPrefix(class.Name, pipelines) }

// The names by which a part of a stream asks for the variables of its loop.
var loopVariables = []string{"at", "x", "acc", "seen"}

// LoopVariables lists those that a part of a stream takes before the parameters of its operation.
func LoopVariables(part *cf.Method) []string {
	names := frames.InputNames(part)
	if i := slices.IndexFunc(names, func(name string) bool { return !slices.Contains(loopVariables, name) }); i >= 0 {
		return names[:i]
	}
	return names
}

// PartsOf returns, by role, the methods of Pipelines.java for an operation of the JDK that takes these parameters.
func PartsOf(loader *hierarchy.Loader, op cf.Member, params []cf.Type) map[string]*cf.Method {
	parts := map[string]*cf.Method{}
	class, err := loader.Class(pipelines + path.Base(op.Class))
	if err != nil || !strings.HasPrefix(op.Class, "java/") {
		return parts
	}
	for _, m := range class.Methods {
		if role, ok := strings.CutPrefix(m.Name, op.Name+"$"); ok && slices.Equal(m.Params[len(LoopVariables(m)):], params) {
			parts[role] = m
		}
	}
	return parts
}
