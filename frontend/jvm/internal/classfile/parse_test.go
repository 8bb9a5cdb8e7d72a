package classfile_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
)

func sampleClass(t testing.TB, name string) []byte {
	t.Helper()
	_, runtime := openRuntime(t)
	data, err := runtime.Read(name)
	require.NoError(t, err)
	return data
}

func TestEveryTruncationIsAnError(t *testing.T) {
	data := sampleClass(t, "java/util/function/Predicate")
	for n := range data {
		_, err := classfile.Parse(data[:n])
		require.ErrorContains(t, err, "truncated", "%d bytes", n)
	}
}

func TestRefusals(t *testing.T) {
	data := sampleClass(t, "java/lang/Runnable")
	tooNew := slices.Clone(data)
	tooNew[7] = 70
	for want, file := range map[string][]byte{
		"is for Java 26, and Pequod reads up to Java 25": tooNew,
		"not a class file":      []byte("class A {}"),
		"larger than the limit": make([]byte, classfile.MaxSize+1),
		"1 bytes follow":        append(slices.Clone(data), 0),
	} {
		_, err := classfile.Parse(file)
		assert.ErrorContains(t, err, want)
	}
}

func TestDescriptors(t *testing.T) {
	member := classfile.Member{Class: "a/B$C", Name: "f", Descriptor: "(I[[JLjava/lang/String;)V"}
	assert.Equal(t, "a.B$C.f(int,long[][],java.lang.String)", member.String())
	for _, bad := range []string{"", "(", "()", "I", "(V)V", "(L;)V", "([)V", "(La)V", "()II", "(L../a;)V"} {
		_, _, err := classfile.ParseDescriptor(bad)
		assert.Error(t, err, bad)
	}
}

func FuzzParse(f *testing.F) {
	for _, name := range []string{"java/lang/Boolean", "java/util/function/Predicate", "java/util/concurrent/TimeUnit"} {
		f.Add(sampleClass(f, name))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		class, err := classfile.Parse(data)
		if err != nil {
			return
		}
		for _, m := range class.Methods {
			require.NotEmpty(t, m.Hash()+m.String())
			if code, err := m.Code(); err == nil {
				for _, in := range code.Instructions {
					require.Less(t, in.Target, len(code.Instructions))
				}
			}
		}
	})
}
