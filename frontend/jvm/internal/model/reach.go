package model

import (
	"path"
	"slices"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
)

type set map[string]bool

// classesOf lists top-level classes by package.
func classesOf(packages map[string]string) set {
	classes := set{}
	for pkg, names := range packages {
		for _, name := range strings.Fields(names) {
			classes[pkg+"/"+name] = true
		}
	}
	return classes
}

// has reports whether the set has a class, the class that it is nested in, or all of its package.
func (s set) has(class string) bool {
	top, _, _ := strings.Cut(class, "$")
	return s[class] || s[top] || s[path.Dir(class)+"/*"]
}

// Translation follows calls into these JDK classes, besides exceptions and enums.
var followed = classesOf(map[string]string{
	"java/lang": `Boolean Byte CharSequence Character Comparable Double Enum Float Integer Iterable Long Math
		Number Object Record Short StrictMath String StringBuilder`,
	"java/util": `AbstractCollection AbstractList AbstractMap AbstractQueue AbstractSequentialList AbstractSet ArrayDeque ArrayList
		Arrays BitSet Collection Collections Comparator Comparators Deque HashMap HashSet Iterator LinkedHashMap LinkedHashSet
		ImmutableCollections KeyValueHolder LinkedList List ListIterator Map NavigableMap NavigableSet Objects Optional OptionalDouble OptionalInt OptionalLong PriorityQueue Queue
		SequencedCollection Set SortedMap SortedSet Stack TreeMap TreeSet Vector`,
	"java/util/function": "*",
	"jdk/internal/util":  "ArraysSupport",
	Package:              "*",
})

// These are large, seldom run, and reach reflection or whole Unicode tables.
var notFollowed = classesOf(map[string]string{
	"java/util": "HashMap$TreeNode",
	"java/lang": "Character$UnicodeBlock Character$UnicodeScript",
})

// The fields and code of these classes are hidden: a method with no model is an outside call.
var replaced = classesOf(map[string]string{"java/lang": "AbstractStringBuilder String StringBuilder Throwable"})

// IsOpaque reports whether a class is outside the analysed code: its fields are unknown and its methods are outside calls.
func IsOpaque(c *hierarchy.Class) bool {
	return c.Builtin && (notFollowed.has(c.Name) || !followed.has(c.Name) && !c.Flags.Has(cf.Enum) && !c.Extends("java/lang/Throwable"))
}

// IsReplaced reports whether models stand for all that is known of a class's instances.
func IsReplaced(c *hierarchy.Class) bool { return replaced[c.Name] }

// A call into these classes is there for its effect on the world, not to compute something.
var effectful = classesOf(map[string]string{
	"java/io": "*", "java/net": "*", "java/net/http": "*", "java/nio/channels": "*", "java/nio/file": "*", "java/sql": "*",
	"java/util/concurrent/locks": "*", "java/util/logging": "*",
	"java/lang": "Process ProcessBuilder Runtime System Thread",
})

// IsEffect reports whether a call of a JDK method is an event in its own right, rather than a computation that has no model.
func IsEffect(c *hierarchy.Class, member string) bool {
	return effectful.has(c.Name) && !IsHarmless(c, member) || member == "printStackTrace"
}

// IsSink reports whether a type is one of those that programs print or log to.
func IsSink(t cf.Type) bool {
	return slices.Contains([]string{
		"java/io/PrintStream", "java/lang/System$Logger", "java/util/logging/Logger",
		"org/apache/commons/logging/Log", "org/apache/logging/log4j/Logger", "org/slf4j/Logger",
	}, t.ClassName())
}

// No member of these classes can reach files, processes, the network, the clock or reflection, except through an argument.
var harmless = classesOf(map[string]string{
	"java/lang":                   `Appendable AutoCloseable Cloneable Runnable StringBuffer`,
	"java/math":                   "*",
	"java/nio":                    "Buffer ByteBuffer ByteOrder CharBuffer DoubleBuffer FloatBuffer IntBuffer LongBuffer ShortBuffer",
	"java/nio/charset":            "*",
	"java/io":                     "ByteArrayInputStream ByteArrayOutputStream Serializable StringReader StringWriter",
	"java/text":                   "Normalizer",
	"java/time":                   "Duration Instant LocalDate LocalDateTime LocalTime Period YearMonth",
	"java/util/concurrent":        "Callable ConcurrentHashMap ConcurrentMap CopyOnWriteArrayList",
	"java/util/concurrent/atomic": "AtomicBoolean AtomicInteger AtomicLong AtomicReference",
	"java/util/regex":             "*",
	"java/util/stream":            "*",
	"java/util": `Base64 DoubleSummaryStatistics EnumMap EnumSet Enumeration Hashtable HexFormat IdentityHashMap IntSummaryStatistics
		Locale LongSummaryStatistics PrimitiveIterator Spliterator Spliterators StringJoiner StringTokenizer`,
})

var (
	// These members of otherwise harmless classes read the clock or settings, wait, or print.
	harmfulMembers = strings.Fields(`getBoolean getInteger getLong now random shuffle setDefault printStackTrace
		sleep timedJoin timedWait wait parallel parallelStream resolveConstantDesc`)
	// These members are harmless though their classes are not.
	harmlessMembers = strings.Fields(`java/lang/System.arraycopy java/lang/System.identityHashCode java/lang/System.lineSeparator
		java/lang/Class.desiredAssertionStatus java/lang/Class.getName java/lang/Class.getSimpleName java/lang/Class.getComponentType
		java/lang/Class.isArray java/lang/Class.isInstance java/lang/Class.cast 
		java/lang/reflect/Array.getLength java/lang/reflect/Array.newInstance`)
	// These only print, to the streams that replay captures. No other PrintStream can be had without a harmful member.
	printingMembers = strings.Fields(`java/lang/System.out java/lang/System.err java/io/PrintStream.print java/io/PrintStream.println
		java/io/PrintStream.printf java/io/PrintStream.format java/io/PrintStream.append java/io/PrintStream.write java/io/PrintStream.flush`)
)

// MayReplay reports whether a member of a JDK class is harmless, or only prints, or is pure.
func MayReplay(c *hierarchy.Class, member string) bool {
	isPure := func(m *cf.Method) bool {
		_, pure := PurityOf(m)
		return m.Name == member && pure
	}
	return IsHarmless(c, member) || slices.Contains(printingMembers, c.Name+"."+member) || slices.ContainsFunc(c.Methods, isPure)
}

// IsHarmless reports whether a field or method of a JDK class is known not to reach
// files, processes, the network, the clock or reflection, other than through what it is given.
func IsHarmless(c *hierarchy.Class, member string) bool {
	if slices.Contains(harmlessMembers, c.Name+"."+member) {
		return true
	}
	return (!IsOpaque(c) || harmless.has(c.Name) || followed.has(c.Name) || c.Name == "java/lang/AbstractStringBuilder") && !slices.Contains(harmfulMembers, member)
}

// These methods of Integer and Long work on bits, which Java can only spell in signed arithmetic.
var bitwise = strings.Fields(`bitCount compress expand highestOneBit lowestOneBit numberOfLeadingZeros numberOfTrailingZeros
	parallelSuffix reverse reverseBytes rotateLeft rotateRight signum`)

// WrapsByDesign reports whether a method of the JDK stands for an unsigned or bitwise operation, in which nothing counts as overflow.
func WrapsByDesign(m *cf.Method) bool {
	switch class, _, _ := strings.Cut(Intrinsic(m), "."); class {
	case "Integer", "Long":
		return strings.Contains(m.Name, "Unsigned") || slices.Contains(bitwise, m.Name)
	case "Math", "StrictMath":
		return strings.HasSuffix(m.Name, "Exact") || strings.HasSuffix(m.Name, "High")
	}
	return false
}
