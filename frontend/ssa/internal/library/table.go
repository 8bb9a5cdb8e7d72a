package library

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"hash/adler32"
	"hash/crc32"
	"math/big"
	"net/url"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// A native function may take and return booleans, numbers, strings and slices of those, and return arrays of numbers.
// It must treat a nil slice as an empty one, and a slice that it returns counts as new, and not nil.
// A *big.Int stands for an rt.Big. Names that start with "native" are declared in the contracts.

func init() {
	natives("pequod/rt", search, map[string]any{
		"nativeIndex": strings.Index, "nativeLastIndex": strings.LastIndex, "nativeCount": strings.Count,
		"nativeIndexAny": strings.IndexAny, "nativeIndexRune": strings.IndexRune, "nativeSplit": strings.SplitN, "nativeReplace": strings.Replace,
	})
	declare("pequod/rt", Entry{Effect: Contract, Family: search}, "firstByte lastByte firstPart lastPart CountByte firstOfSet firstRune")
	declare("strings", Entry{Effect: Contract, Family: search}, "Count Split SplitN Replace")
	declare("bytes", Entry{Effect: Contract, Family: search}, "Replace")
	natives("strings", search, map[string]any{"LastIndexAny": strings.LastIndexAny, "SplitAfter": strings.SplitAfter})

	natives("strings", "", map[string]any{"nativeReplacer": replacePairs})
	declare("strings", Entry{Effect: Acts}, "Replacer.WriteString")

	declare("strings", Entry{Effect: Contract, Family: trim}, "TrimSpace TrimLeft TrimRight")
	declare("bytes", Entry{Effect: Contract, Family: trim}, "TrimSpace")
	natives("pequod/rt", trim, map[string]any{"nativeTrimSpace": strings.TrimSpace})
	natives("bytes", trim, map[string]any{"nativeLeadingSpace": leadingSpace})
	natives("strings", trim, map[string]any{"nativeTrimLeft": strings.TrimLeft, "nativeTrimRight": strings.TrimRight, "Fields": strings.Fields})

	declare("strings", Entry{Effect: Contract, Family: casing}, "EqualFold ToLower ToUpper")
	declare("bytes", Entry{Effect: Contract, Family: casing}, "EqualFold ToLower ToUpper")
	natives("pequod/rt", casing, map[string]any{"nativeEqualFold": strings.EqualFold, "nativeToLower": strings.ToLower, "nativeToUpper": strings.ToUpper})
	natives("strings", casing, map[string]any{"ToTitle": strings.ToTitle, "Title": strings.Title}) //nolint:staticcheck // programs still call Title
	declare("unicode", Entry{Effect: Contract, Family: Costly}, "IsUpper IsLower IsLetter IsDigit IsSpace ToUpper ToLower")
	natives("unicode", Costly, map[string]any{
		"nativeIsUpper": unicode.IsUpper, "nativeIsLower": unicode.IsLower, "nativeIsLetter": unicode.IsLetter, "nativeIsDigit": unicode.IsDigit,
		"nativeIsSpace": unicode.IsSpace, "nativeToUpper": unicode.ToUpper, "nativeToLower": unicode.ToLower,
		"IsNumber": unicode.IsNumber, "IsPrint": unicode.IsPrint, "IsGraphic": unicode.IsGraphic, "IsPunct": unicode.IsPunct,
		"IsSymbol": unicode.IsSymbol, "IsMark": unicode.IsMark, "IsTitle": unicode.IsTitle, "ToTitle": unicode.ToTitle, "SimpleFold": unicode.SimpleFold,
	})

	declare("pequod/rt", Entry{Effect: Contract, Family: validity}, "ValidText")
	natives("pequod/rt", validity, map[string]any{"nativeValid": utf8.ValidString})

	declare("strconv", Entry{Effect: Contract, Family: parse}, "Atoi ParseInt ParseUint")
	natives("strconv", parse, map[string]any{"nativeParseInt": parseInt, "nativeParseUint": parseUint})
	declare("strconv", Entry{Effect: Contract, Family: Costly}, "ParseFloat Unquote AppendQuote AppendFloat")
	natives("strconv", Costly, map[string]any{
		"nativeParseFloat": parseFloat, "nativeUnquote": unquote, "QuoteToASCII": strconv.QuoteToASCII, "QuoteRune": strconv.QuoteRune,
		"QuoteToGraphic": strconv.QuoteToGraphic, "CanBackquote": strconv.CanBackquote, "IsPrint": strconv.IsPrint,
	})

	declare("errors", Entry{Effect: Contract, Family: Costly}, "Is asPointer")

	declare("sort", Entry{Effect: Contract, Family: order}, "Sort Stable sliceOf sliceStableOf")
	declare("slices", Entry{Effect: Contract, Family: order}, "Sort SortFunc SortStableFunc")
	natives("pequod/rt", order, map[string]any{"nativeSortStep": sortStep})

	natives("path", paths, map[string]any{"Clean": path.Clean, "Join": path.Join, "Base": path.Base, "Dir": path.Dir, "Ext": path.Ext})
	natives("path/filepath", paths, map[string]any{
		"Clean": filepath.Clean, "Join": filepath.Join, "Base": filepath.Base, "Dir": filepath.Dir, "Ext": filepath.Ext, "IsLocal": filepath.IsLocal,
	})
	natives("net/url", Costly, map[string]any{"QueryEscape": url.QueryEscape, "PathEscape": url.PathEscape})
	declare("encoding/hex", Entry{Effect: Contract, Family: Costly}, "EncodeToString")
	declare("encoding/base64", Entry{Effect: Contract, Family: Costly}, "Encoding.EncodeToString Encoding.DecodeString")
	natives("encoding/base64", Costly, map[string]any{"nativeEncode": encodeBase64, "nativeDecode": decodeBase64})

	natives("crypto/md5", "", map[string]any{"Sum": md5.Sum})
	natives("crypto/sha1", "", map[string]any{"Sum": sha1.Sum})
	natives("crypto/sha256", "", map[string]any{"Sum224": sha256.Sum224, "Sum256": sha256.Sum256})
	natives("crypto/sha512", "", map[string]any{"Sum384": sha512.Sum384, "Sum512": sha512.Sum512})
	natives("hash/crc32", "", map[string]any{"ChecksumIEEE": crc32.ChecksumIEEE})
	natives("hash/adler32", Costly, map[string]any{"Checksum": adler32.Checksum})

	natives("regexp", "", map[string]any{
		"QuoteMeta": regexp.QuoteMeta, "nativeCompile": compileRegexp, "nativeMatch": matchRegexp, "nativeFind": findRegexp,
		"nativeFindGroups": findGroups, "nativeFindAll": findAll, "nativeReplace": replaceRegexp, "nativeSplit": splitRegexp, "nativeGroupIndex": groupIndex,
	})
	declare("regexp", Entry{Effect: Source}, "quote Regexp.String Regexp.NumSubexp Regexp.Longest Regexp.Copy")

	natives("math/big", "", map[string]any{
		"nativeMagnitude": magnitude, "nativeWords": words, "nativeText": (*big.Int).Text, "nativeParse": parseBig, "nativeBitLen": (*big.Int).BitLen,
		"nativePower": power, "nativeBytes": (*big.Int).Bytes, "nativeFromBytes": fromBytes, "nativeBitwise": bitwise, "nativeSqrt": squareRoot,
		"nativeModularPower": modularPower, "nativeLeftover": leftover,
	})

	natives("time", "", map[string]any{"nativeFormat": formatTime})
	natives("time", Costly, map[string]any{"Duration.String": time.Duration.String})
	declare("time", Entry{Effect: Pure}, "zoneAt")
	declare("time", Entry{Effect: Acts}, "LoadLocationFromTZData")

	natives("net", "", map[string]any{"nativeParseIP": parseIP, "nativeAddress": formatIP})
	declare("net", Entry{Effect: Source}, `IPv4 IPv4Mask CIDRMask JoinHostPort SplitHostPort IPMask.Size IPNet.Contains AddrError.Error
		IP.To16 IP.Mask IP.Equal IP.DefaultMask IP.IsUnspecified IP.IsLoopback IP.IsPrivate IP.IsMulticast IP.IsGlobalUnicast
		IP.IsLinkLocalUnicast IP.IsLinkLocalMulticast IP.IsInterfaceLocalMulticast`)
	natives("net/textproto", "", map[string]any{"nativeCanonicalKey": canonicalHeaderKey})
	declare("net/textproto", Entry{Effect: Source}, "TrimString TrimBytes MIMEHeader.Add MIMEHeader.Set MIMEHeader.Get MIMEHeader.Values MIMEHeader.Del")
	declare("net/http", Entry{Effect: Source}, `CanonicalHeaderKey StatusText Header.Add Header.Set Header.Get Header.Values Header.Del
		HandlerFunc.ServeHTTP Request.UserAgent Request.Referer Request.ProtoAtLeast Request.Context`)
	declare("context", Entry{Effect: Source}, "Background TODO")

	declare("os", Entry{Effect: Source}, `IsNotExist IsExist IsPermission IsTimeout IsPathSeparator NewSyscallError
		SyscallError.Error SyscallError.Unwrap LinkError.Error LinkError.Unwrap`)
	declare("os", Entry{Effect: Reads}, "Getenv LookupEnv Getpid Getuid Geteuid Getgid TempDir")
	declare("syscall.Errno", Entry{Effect: Source}, "Is Timeout Temporary")
	declare("sync/atomic.Bool", Entry{Effect: Source}, "Load Store Swap CompareAndSwap")

	declare("reflect", Entry{Effect: Reads}, "ValueOf DeepEqual Indirect")
	declare("reflect", Entry{Effect: Pure, MayPanic: true}, "PointerTo SliceOf")
	declare("reflect.Value", Entry{Effect: Pure}, "Kind IsValid CanAddr CanSet CanInt CanUint CanFloat")
	declare("reflect.Value", Entry{Effect: Pure, MayPanic: true}, "Type NumField Field CanInterface")
	declare("reflect.Value", Entry{Effect: Reads, MayPanic: true}, "Len Cap IsNil IsZero Bool Int Uint Float String Elem Index MapIndex Interface")
	declare("reflect.Type", Entry{Effect: Pure}, "Kind Name PkgPath String Size Comparable NumMethod")
	declare("reflect.Type", Entry{Effect: Pure, MayPanic: true}, "Elem Key Len Bits NumField Field NumIn In NumOut Out IsVariadic Implements AssignableTo ConvertibleTo")
	declare("reflect", Entry{Effect: Source}, "StructField.IsExported StructTag.Get")
	natives("reflect", "", map[string]any{"StructTag.Lookup": lookUpTag, "Kind.String": kindName})
}
