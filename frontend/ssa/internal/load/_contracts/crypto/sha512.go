package sha512

import (
	"hash"
	"pequod/rt"
)

func _New() hash.Hash { return new(stream) }

type stream struct{ rt.Written }

func (*stream) Size() int      { return Size }
func (*stream) BlockSize() int { return BlockSize }
func (*stream) Clone() (hash.Cloner, error)

func (s *stream) Sum(b []byte) []byte {
	sum := Sum512([]byte(s.Text))
	return append(b, sum[:]...)
}
