package ssa_test

import (
	"bytes"
	"encoding/hex"
	"math/bits"
	"path"
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"
)

// library lists standard functions whose arguments are plain data.
//
//nolint:staticcheck // the deprecated ones are translated too
var library = []any{
	strings.Clone, strings.Compare, strings.Contains, strings.ContainsAny, strings.ContainsRune, strings.Count, strings.Cut,
	strings.CutPrefix, strings.CutSuffix, strings.EqualFold, strings.Fields, strings.HasPrefix, strings.HasSuffix, strings.Index,
	strings.IndexAny, strings.IndexByte, strings.IndexRune, strings.Join, strings.LastIndex, strings.LastIndexAny,
	strings.LastIndexByte, strings.Repeat, strings.Replace, strings.ReplaceAll, strings.Split, strings.SplitAfter,
	strings.SplitAfterN, strings.SplitN, strings.Title, strings.ToLower, strings.ToTitle, strings.ToUpper, strings.ToValidUTF8,
	strings.Trim, strings.TrimLeft, strings.TrimPrefix, strings.TrimRight, strings.TrimSpace, strings.TrimSuffix,

	bytes.Clone, bytes.Compare, bytes.Contains, bytes.ContainsAny, bytes.ContainsRune, bytes.Count, bytes.Cut, bytes.CutPrefix,
	bytes.CutSuffix, bytes.Equal, bytes.EqualFold, bytes.Fields, bytes.HasPrefix, bytes.HasSuffix, bytes.Index, bytes.IndexAny,
	bytes.IndexByte, bytes.IndexRune, bytes.Join, bytes.LastIndex, bytes.LastIndexAny, bytes.LastIndexByte, bytes.Repeat,
	bytes.Replace, bytes.ReplaceAll, bytes.Runes, bytes.Split, bytes.SplitAfter, bytes.SplitAfterN, bytes.SplitN, bytes.Title,
	bytes.ToLower, bytes.ToTitle, bytes.ToUpper, bytes.ToValidUTF8, bytes.Trim, bytes.TrimLeft, bytes.TrimPrefix, bytes.TrimRight,
	bytes.TrimSpace, bytes.TrimSuffix,

	strconv.AppendBool, strconv.AppendFloat, strconv.AppendInt, strconv.AppendQuote, strconv.AppendQuoteRune,
	strconv.AppendQuoteRuneToASCII, strconv.AppendQuoteRuneToGraphic, strconv.AppendQuoteToASCII, strconv.AppendQuoteToGraphic,
	strconv.AppendUint, strconv.Atoi, strconv.CanBackquote, strconv.FormatBool, strconv.FormatFloat, strconv.FormatInt,
	strconv.FormatUint, strconv.IsGraphic, strconv.IsPrint, strconv.Itoa, strconv.ParseBool, strconv.ParseFloat, strconv.ParseInt,
	strconv.ParseUint, strconv.Quote, strconv.QuoteRune, strconv.QuoteRuneToASCII, strconv.QuoteRuneToGraphic, strconv.QuoteToASCII,
	strconv.QuoteToGraphic, strconv.QuotedPrefix, strconv.Unquote, strconv.UnquoteChar,

	sort.Float64s, sort.Float64sAreSorted, sort.Ints, sort.IntsAreSorted, sort.SearchFloat64s, sort.SearchInts, sort.SearchStrings,
	sort.Strings, sort.StringsAreSorted,

	path.Base, path.Clean, path.Dir, path.Ext, path.IsAbs, path.Join, path.Match, path.Split,

	utf8.AppendRune, utf8.DecodeLastRune, utf8.DecodeLastRuneInString, utf8.DecodeRune, utf8.DecodeRuneInString, utf8.EncodeRune,
	utf8.FullRune, utf8.FullRuneInString, utf8.RuneCount, utf8.RuneCountInString, utf8.RuneLen, utf8.RuneStart, utf8.Valid,
	utf8.ValidRune, utf8.ValidString,

	bits.Add, bits.Add32, bits.Add64, bits.Div, bits.Div32, bits.Div64, bits.LeadingZeros, bits.LeadingZeros16, bits.LeadingZeros32,
	bits.LeadingZeros64, bits.LeadingZeros8, bits.Len, bits.Len16, bits.Len32, bits.Len64, bits.Len8, bits.Mul, bits.Mul32,
	bits.Mul64, bits.OnesCount, bits.OnesCount16, bits.OnesCount32, bits.OnesCount64, bits.OnesCount8, bits.Rem, bits.Rem32,
	bits.Rem64, bits.Reverse, bits.Reverse16, bits.Reverse32, bits.Reverse64, bits.Reverse8, bits.ReverseBytes, bits.ReverseBytes16,
	bits.ReverseBytes32, bits.ReverseBytes64, bits.RotateLeft, bits.RotateLeft16, bits.RotateLeft32, bits.RotateLeft64,
	bits.RotateLeft8, bits.Sub, bits.Sub32, bits.Sub64, bits.TrailingZeros, bits.TrailingZeros16, bits.TrailingZeros32,
	bits.TrailingZeros64, bits.TrailingZeros8,

	hex.AppendDecode, hex.AppendEncode, hex.Decode, hex.DecodeString, hex.DecodedLen, hex.Dump, hex.Encode, hex.EncodeToString,
	hex.EncodedLen,
}
