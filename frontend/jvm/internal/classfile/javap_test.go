package classfile_test

import (
	"flag"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/classpath"
	"github.com/pequod-go/pequod/internal/sys/jdk"
)

var allClasses = flag.Bool("all", false, "compare every class of java.base with javap, not a sample")

func openRuntime(t testing.TB) (*jdk.JDK, classpath.Source) {
	t.Helper()
	j, err := jdk.Find()
	require.NoError(t, err)
	runtime, err := classpath.Runtime(j)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, runtime.Close()) })
	return j, runtime
}

func runTool(t *testing.T, j *jdk.JDK, tool string, args ...string) string {
	t.Helper()
	path, err := j.Tool(tool)
	require.NoError(t, err)
	output, err := exec.CommandContext(t.Context(), path, append([]string{"-J-XX:TieredStopAtLevel=1", "-J-Dfile.encoding=UTF-8"}, args...)...).Output()
	require.NoError(t, err)
	return strings.ReplaceAll(string(output), "\r", "")
}

// baseClasses lists java.base with the JDK's own tool.
func baseClasses(t *testing.T, j *jdk.JDK) (names []string) {
	t.Helper()
	_, listing, _ := strings.Cut(runTool(t, j, "jimage", "list", j.Image()), "Module: java.base\n")
	listing, _, _ = strings.Cut(listing, "Module:")
	for _, entry := range strings.Fields(listing) {
		if name, ok := strings.CutSuffix(entry, ".class"); ok && !strings.HasSuffix(name, "-info") {
			names = append(names, name)
		}
	}
	return names
}

func TestAgreesWithJavap(t *testing.T) {
	j, runtime := openRuntime(t)
	names := []string{"java/lang/String", "java/lang/Math", "java/util/Arrays"}
	for i, name := range baseClasses(t, j) {
		if *allClasses || i%100 == 0 {
			names = append(names, name)
		}
	}
	lines := 0
	for batch := range slices.Chunk(names, 500) {
		args := []string{"-p", "-c", "-s", "-l"}
		var got []string
		for _, name := range batch {
			data, err := runtime.Read(name)
			require.NoError(t, err, name)
			class, err := classfile.Parse(data)
			require.NoError(t, err, name)
			require.Equal(t, name, class.Name)
			args, got = append(args, "jrt:/java.base/"+name+".class"), append(got, outline(t, class)...)
		}
		want := javapOutline(runTool(t, j, "javap", args...))
		for i := range min(len(want), len(got)) {
			require.Equal(t, want[i], got[i], "after %q", got[max(0, i-5):i])
		}
		require.Len(t, got, len(want))
		lines += len(want)
	}
	t.Logf("%d classes and %d lines agree", len(names), lines)
}

// outline lists a class's descriptors, instructions, switch arms and handlers.
func outline(t *testing.T, class *classfile.Class) (lines []string) {
	t.Helper()
	for _, f := range class.Fields {
		lines = append(lines, string(f.Type))
	}
	for _, m := range class.Methods {
		lines = append(lines, m.Descriptor)
		if !m.HasCode() {
			continue
		}
		code, err := m.Code()
		require.NoError(t, err)
		offset := func(at int) int { return code.Instructions[at].Offset }
		for _, in := range code.Instructions {
			lines = append(lines, strings.TrimSpace(fmt.Sprint(in.Offset, " ", in.Mnemonic(), " ", operands(class, code, in))))
			for _, c := range in.Cases {
				lines = append(lines, fmt.Sprint("case ", c.Key, offset(c.Target)))
			}
			if in.Op == classfile.Switch {
				lines = append(lines, fmt.Sprint("case default ", offset(in.Target)))
			}
		}
		for _, h := range code.Handlers {
			lines = append(lines, strings.TrimSpace(fmt.Sprintln("handler", offset(h.Start), offset(h.Target), h.Class)))
		}
	}
	return lines
}

func operands(class *classfile.Class, code *classfile.Code, in classfile.Instruction) string {
	switch name := in.Mnemonic(); {
	case in.Jumps() && in.Op != classfile.Switch:
		return strconv.Itoa(code.Instructions[in.Target].Offset)
	case in.Op == classfile.Increment:
		return fmt.Sprint(in.Local, ", ", in.N)
	case (in.Op == classfile.Load || in.Op == classfile.Store) && !strings.Contains(name, "_"):
		return strconv.Itoa(in.Local)
	case name == "bipush" || name == "sipush" || strings.HasPrefix(name, "ldc") && in.Constant.Tag == classfile.TagInteger:
		return fmt.Sprint(int32(in.Constant.Bits))
	case name == "ldc2_w" && in.Constant.Tag == classfile.TagLong:
		return fmt.Sprint(int64(in.Constant.Bits))
	case in.Op >= classfile.GetStatic && in.Op <= classfile.InvokeInterface:
		m := in.Constant.Member
		return strings.TrimPrefix(m.Class+"."+m.Name+":"+m.Descriptor, class.Name+".")
	case name == "newarray":
		return in.Type.Elem().Java()
	case name == "anewarray":
		return in.Type.Elem().ClassName()
	case in.Op >= classfile.New && in.Type != "":
		return in.Type.ClassName()
	}
	return ""
}

var (
	descriptorLine  = regexp.MustCompile(`^ +descriptor: (\S+)$`)
	instructionLine = regexp.MustCompile(`^ +(\d+): ([a-z][a-z0-9_]*) *(.*)$`)
	caseLine        = regexp.MustCompile(`^ +(-?\d+|default): (\d+)$`)
	handlerLine     = regexp.MustCompile(`^ +(\d+) +\d+ +(\d+) +(?:any|Class (\S+))$`)
	poolOperand     = regexp.MustCompile(`^#[\d, ]+// (?:int (\S+)|long (\S+)l|(?:Field|Method|InterfaceMethod|class) (\S+))$`)
	wideSuffix      = regexp.MustCompile(`^(iinc|.load|.store)_w$`)
)

func javapOutline(output string) (lines []string) {
	for line := range strings.SplitSeq(output, "\n") {
		if m := descriptorLine.FindStringSubmatch(line); m != nil {
			lines = append(lines, m[1])
		} else if m := caseLine.FindStringSubmatch(line); m != nil {
			lines = append(lines, "case "+m[1]+" "+m[2])
		} else if m := handlerLine.FindStringSubmatch(line); m != nil {
			lines = append(lines, strings.TrimSpace("handler "+strings.Join(m[1:], " ")))
		} else if m := instructionLine.FindStringSubmatch(line); m != nil {
			lines = append(lines, strings.TrimSpace(m[1]+" "+wideSuffix.ReplaceAllString(m[2], "$1")+" "+javapOperands(m[2], m[3])))
		}
	}
	return lines
}

func javapOperands(mnemonic, text string) string {
	if m := poolOperand.FindStringSubmatch(text); m != nil && (m[3] == "" || !strings.HasPrefix(mnemonic, "ldc")) {
		return strings.ReplaceAll(m[1]+m[2]+m[3], `"`, "")
	}
	if strings.HasPrefix(text, "#") || strings.HasPrefix(text, "{") {
		return ""
	}
	return text
}
