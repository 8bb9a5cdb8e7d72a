package model

import (
	"maps"
	"slices"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
)

// An immutable class has instances that never change. Its pure methods are functions of their inputs: they
// change nothing, and give an equal result or throw alike whenever they are called with equal values.
//
// A method is named alone, for all its overloads, or with its parameters, as in getBytes(Charset).
// TestPureMethodsOfTheJDK runs every one on the installed JDK.
type immutable struct {
	pure     string // "*" for all but impureMembers
	total    string // those of the pure ones that never throw, unless an input is null
	nullable bool   // a result may be null
}

const (
	ofObject = " equals hashCode toString "
	ofNumber = ofObject + "compareTo intValue longValue floatValue doubleValue signum negate() abs() min max "
	ofTime   = ofObject + "compareTo isBefore isAfter getYear getMonth getMonthValue getDayOfMonth getDayOfWeek getHour getMinute getSecond getNano "
	ofMember = "getName getModifiers isSynthetic getDeclaringClass getType getReturnType getParameterCount"
	ofClass  = `getSimpleName getTypeName getCanonicalName getPackageName getModifiers getSuperclass getComponentType isAnnotation
		isArray isEnum isInterface isPrimitive isSynthetic isAssignableFrom isInstance `
)

var immutables = map[string]immutable{
	"java/lang/String": {pure: "*", total: "toLowerCase toUpperCase compareToIgnoreCase regionMatches getBytes() getBytes(Charset) new(byte[],Charset)"},
	"java/lang/Class": {
		pure: ofClass + "isAnonymousClass isLocalClass isMemberClass getEnclosingClass getDeclaringClass", total: ofClass, nullable: true,
	},
	"java/lang/reflect/Constructor": {pure: ofMember, total: ofMember},
	"java/lang/reflect/Field":       {pure: ofMember, total: ofMember},
	"java/lang/reflect/Method":      {pure: ofMember, total: ofMember},
	"java/math/BigInteger": {
		pure: "*", total: strings.Replace(ofNumber, "toString", "toString()", 1) + "add subtract multiply gcd and or xor not bitLength bitCount toByteArray valueOf",
	},
	"java/math/BigDecimal":     {pure: "*", total: ofNumber + "scale precision unscaledValue valueOf(long) new(int) new(long) new(BigInteger)"},
	"java/math/MathContext":    {pure: "*"},
	"java/nio/charset/Charset": {pure: "forName name" + ofObject, total: "name" + ofObject},
	"java/util/Locale":         {pure: "forLanguageTag getLanguage getCountry toLanguageTag new" + ofObject, total: "getLanguage getCountry" + ofObject},
	"java/util/UUID":           {pure: "*", total: ofObject + "compareTo"},
	"java/util/regex/Pattern":  {pure: "compile matches quote pattern flags split toString", total: "quote pattern flags split toString"},

	"java/time/Duration":                 {pure: "*", total: ofTime + "getSeconds isZero isNegative ofMillis ofSeconds(long)"},
	"java/time/Instant":                  {pure: "*", total: ofTime + "getEpochSecond ofEpochMilli"},
	"java/time/LocalDate":                {pure: "*", total: ofTime + "toEpochDay isLeapYear lengthOfMonth"},
	"java/time/LocalDateTime":            {pure: "*", total: ofTime + "toLocalDate toLocalTime"},
	"java/time/LocalTime":                {pure: "*", total: ofTime},
	"java/time/OffsetDateTime":           {pure: "*", total: ofTime},
	"java/time/Period":                   {pure: "*", total: ofObject + "getYears getMonths getDays"},
	"java/time/YearMonth":                {pure: "*", total: ofTime},
	"java/time/ZoneId":                   {pure: "of getId" + ofObject, total: "getId" + ofObject},
	"java/time/ZoneOffset":               {pure: "*", total: ofObject},
	"java/time/ZonedDateTime":            {pure: "*", total: ofTime},
	"java/time/format/DateTimeFormatter": {pure: "ofPattern format withLocale withZone"},
}

// These read the clock or draw at random, or belong to every object.
var impureMembers = strings.Fields("now randomUUID isProbablePrime nextProbablePrime intern getClass")

// IsImmutable reports whether t is a class of the JDK that has pure methods and no model.
func IsImmutable(t cf.Type) bool {
	_, listed := immutables[t.ClassName()]
	return listed && !t.IsArray() && t != cf.String
}

// ImmutableClasses lists the classes that have pure methods, in internal form.
func ImmutableClasses() []string { return slices.Sorted(maps.Keys(immutables)) }

// IsCanonical reports whether equal values of an immutable class are always one object.
func IsCanonical(t cf.Type) bool { return t == cf.ClassType }

// A Purity is what is known of a pure method.
type Purity struct {
	Total    bool // it never throws, unless an input is null
	Nullable bool // its result may be null
}

// PurityOf reports whether m is a function of its inputs, provided that those are values.
func PurityOf(m *cf.Method) (Purity, bool) {
	class := immutables[m.Class.Name]
	pure := class.pure == "*" && !slices.Contains(impureMembers, m.Name) || isListed(m, class.pure)
	return Purity{Total: isListed(m, class.total) && !m.Flags.Has(cf.Bridge), Nullable: class.nullable}, pure && m.Result != cf.Void && m.Flags.Has(cf.Public)
}

func isListed(m *cf.Method, list string) bool {
	params := make([]string, len(m.Params))
	for i, t := range m.Params {
		params[i] = t.Java()[strings.LastIndexByte(t.Java(), '.')+1:]
	}
	names := strings.Fields(list)
	return slices.Contains(names, m.Name) || slices.Contains(names, m.Name+"("+strings.Join(params, ",")+")")
}
