package jvm_test

import (
	"cmp"
	"errors"
	"flag"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/jvm"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/ir/sanity"
	"github.com/pequod-go/pequod/internal/sys/jdk"
	"github.com/pequod-go/pequod/internal/witness/replay"
	"github.com/pequod-go/pequod/internal/witness/value"
)

var (
	inputsEach  = flag.Int("inputs", 12, "how many inputs to run each method on, in the interpreter and on the JVM")
	libraryJars = flag.String("library", "", "a class path whose static methods to run in both, in place of the nested test classes")
	onlyMethods = flag.String("methods", "", "run only the methods whose names match this pattern")
)

// A trial is one input of one method, with what the interpreter made of it.
type trial struct {
	method *jvm.Method
	call   replay.Call
	want   value.Outcome
}

// interpret runs a method on generated inputs, and keeps the runs that rest on no guess.
func interpret(t *testing.T, library *jvm.Library, m *jvm.Method, inputs int) []trial {
	t.Helper()
	program, _, err := library.Translate(t.Context(), m)
	require.NoError(t, err)
	linked, err := link.Link(program, m.Proc(), link.Options{})
	require.NoError(t, err, m.Name())
	signature, proc := m.Signature(), linked.Procs[m.Proc()]
	space, machine, random := value.NewSpace(linked, signature.Params), interp.New(linked), rand.New(rand.NewPCG(1, 2))
	function := replay.Func{Proc: m.Proc(), ClassPath: library.ClassPath(), Package: m.Class(), Member: m.Member(), Descriptor: m.Descriptor()}
	var trials []trial
	for i := range inputs {
		input := space.Generate(random, 1+i%12*value.SmallSize/6)
		if input.Script = nil; !canBeBuilt(m, input) {
			continue
		}
		encoding := space.Encode(input)
		world := encoding.Record()
		results, err := machine.Run(t.Context(), m.Proc(), encoding.Args(proc), interp.Options{World: world, Fuel: 20_000})
		if err != nil || world.Guess() != "" {
			// Only an input that breaks an invariant or a contract may be dropped.
			mayBeDropped := slices.ContainsFunc(program.Assumptions, func(a string) bool { return strings.Contains(a, " holds") || strings.Contains(a, "contract") })
			assert.True(t, world.Guess() != "" || mayBeDropped || !errors.Is(err, interp.ErrAssumption), "%s%v: %v", m.Name(), input.Args, err)
			continue
		}
		if outcome, err := world.Outcome(proc, signature.Results, results); err == nil {
			// The JVM does not show its monitors.
			outcome.Calls = slices.DeleteFunc(outcome.Calls, func(c value.Call) bool { return c.Callee == memory.MonitorEnter || c.Callee == memory.MonitorExit })
			trials = append(trials, trial{m, replay.Call{Func: function, Input: input, Limit: 5 * time.Second}, outcome})
		}
	}
	return trials
}

// canBeBuilt reports whether the JVM can be given an input such that it runs the method itself.
func canBeBuilt(m *jvm.Method, input value.Input) bool {
	signature := m.Signature()
	if signature.Receiver && (input.Args[0].Object == nil || input.Args[0].Object.Type.ID != m.Class()) ||
		m.Member() == "<init>" && signature.Results[0].Type.Java == ir.JavaAbstract {
		return false
	}
	return !slices.ContainsFunc(input.Objects(), func(o *value.Object) bool {
		return o.Kind == value.Stub || o.Type.ID == "java.lang.StringBuilder" && o.Items[0].Object == nil
	})
}

// compare runs methods in the interpreter and on the JVM, and returns those that ran on both.
func compare(t *testing.T, library *jvm.Library, methods []*jvm.Method, inputs int) (ran []*jvm.Method) {
	t.Helper()
	only := regexp.MustCompile(*onlyMethods)
	var trials []trial
	var calls []replay.Call
	for _, m := range methods {
		if !only.MatchString(m.Name()) {
			continue
		}
		program, _, err := library.Translate(t.Context(), m)
		require.NoError(t, err)
		require.NoError(t, sanity.Check(program), m.Name())
		if replay.Safe(program, m.Proc()) != nil {
			continue
		}
		if runs := interpret(t, library, m, inputs); len(runs) > 0 {
			ran, trials = append(ran, m), append(trials, runs...)
		}
	}
	for _, run := range trials {
		calls = append(calls, run.call)
	}
	all, _, err := library.Translate(t.Context(), ran...)
	require.NoError(t, err)
	results, err := replay.Run(t.Context(), all, calls)
	require.NoError(t, err)
	failed := map[*jvm.Method]bool{}
	for i, run := range trials {
		got := results[i].Outcome
		if difference := value.Compare(run.want, got, nil); difference != nil && difference.Guess == "" && !results[i].Endless && !failed[run.method] {
			failed[run.method] = true
			t.Errorf("%s on %v, at %q:\ninterpreter: %v %v\nJVM:         %v %v",
				run.method.Name(), run.call.Input.Args, difference.Where, run.want.Results, run.want.Panic, got.Results, got.Panic)
		}
	}
	t.Logf("%d methods agree on %d runs", len(ran)-len(failed), len(trials))
	return ran
}

func TestLanguageAgreesWithTheJVM(t *testing.T) {
	library := open(t, languageClasses(t))
	methods, err := library.All()
	require.NoError(t, err)
	methods = slices.DeleteFunc(methods, func(m *jvm.Method) bool { return strings.Contains(m.Class(), "$") || m.Member() == "<clinit>" })
	ran := compare(t, library, methods, 4**inputsEach)
	var idle []string
	for _, m := range methods {
		if !slices.Contains(ran, m) {
			idle = append(idle, m.Name())
		}
	}
	assert.Equal(t, []string{"Tables.fill()", "Tables.scratch(int)"}, idle, "only these rest on more than their inputs")
}

func TestJava8WithoutDebugInformationAgreesWithTheJVM(t *testing.T) {
	installed, err := jdk.Find()
	require.NoError(t, err)
	javac, err := installed.Tool("javac")
	require.NoError(t, err)
	out := t.TempDir()
	output, err := exec.CommandContext(t.Context(), javac, "-J-XX:TieredStopAtLevel=1", "-g:none", "--release", "8", "-encoding", "UTF-8", "-d", out,
		"testdata/language/Numbers.java", "testdata/language/Faults.java", "testdata/language/Texts.java").CombinedOutput()
	require.NoError(t, err, "%s", output)
	library := open(t, out)
	methods, err := library.All()
	require.NoError(t, err)
	assert.GreaterOrEqual(t, len(compare(t, library, methods, *inputsEach)), 55)
}

func TestJava25PatternSwitches(t *testing.T) {
	const printedByJava25 = "Circle[radius=2] -1 100 4 22 5 1 1 2 5 70 8 9 0 1 2 3 1 3"
	library := open(t, "testdata/modern/classes")
	runs := interpret(t, library, resolve(t, library, "Modern.all"), 1)
	require.Len(t, runs, 1)
	assert.Equal(t, strconv.Quote(printedByJava25), runs[0].want.Results[0].String())
}

func TestJDKAgreesWithTheJVM(t *testing.T) {
	library := open(t)
	var methods []*jvm.Method
	for class := range strings.FieldsSeq(`Math Integer Long Short Byte Character Boolean Float Double String StringBuilder
		java.util.Arrays java.util.Objects`) {
		all, err := library.Methods(class)
		require.NoError(t, err)
		methods = append(methods, slices.DeleteFunc(all, func(m *jvm.Method) bool { return m.Private() || !strings.HasSuffix(m.Class(), class) })...)
	}
	assert.GreaterOrEqual(t, len(compare(t, library, methods, *inputsEach)), 400)
}

func TestLibraryAgreesWithTheJVM(t *testing.T) {
	library := open(t, cmp.Or(*libraryJars, languageClasses(t)))
	methods, err := library.All()
	require.NoError(t, err)
	methods = slices.DeleteFunc(methods, func(m *jvm.Method) bool {
		return m.Member() == "<clinit>" || *libraryJars == "" && !strings.Contains(m.Class(), "$") || *libraryJars != "" && m.Signature().Receiver
	})
	ran := 0
	for batch := range slices.Chunk(methods, 300) {
		ran += len(compare(t, library, batch, *inputsEach))
	}
	t.Logf("%d of %d methods ran in both", ran, len(methods))
	assert.Positive(t, ran)
}
