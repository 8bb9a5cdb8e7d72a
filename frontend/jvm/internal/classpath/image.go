package classpath

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"strings"

	"github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/internal/sys/jdk"
)

// An image is a JDK's lib/modules file. It starts with an index, which is a
// perfect hash table from /module/package/Name.class to a list of attributes,
// and the resources follow. Numbers are in the byte order of the machine.
type image struct {
	file      *os.File
	redirect  []byte // 32 bits a bucket: a second hash seed, or a slot
	offsets   []byte // 32 bits a slot: where its attributes start
	locations []byte
	strings   []byte
	resources int64 // where the index ends
}

// A location holds a resource's attributes. The first four are offsets of strings.
type location [8]uint64

const (
	attrModule = iota + 1
	attrParent
	attrBase
	attrExtension
	attrOffset
	attrCompressedSize
	attrSize
)

const (
	imageMagic     = 0xCAFEDADA
	imageHashSeed  = 0x01000193
	maxImageIndex  = 1 << 28
	compressedHead = 29 // the header before a compressed resource
)

// Runtime opens the class library of a JDK.
func Runtime(j *jdk.JDK) (Source, error) {
	if j.Image() == "" {
		return openJar(j.RuntimeJar(), 0)
	}
	file, err := os.Open(j.Image())
	if err != nil {
		return nil, err
	}
	m := &image{file: file}
	if err := m.readIndex(); err != nil {
		return nil, errors.Join(fmt.Errorf("cannot read the JDK's classes from %s (%w): point JAVA_HOME at another JDK", j.Image(), err), file.Close())
	}
	return m, nil
}

func (m *image) readIndex() error {
	var header struct{ Magic, Version, Flags, Resources, Slots, Locations, Strings uint32 }
	if err := binary.Read(m.file, binary.NativeEndian, &header); err != nil {
		return err
	}
	table := 4 * int64(header.Slots)
	size := 2*table + int64(header.Locations) + int64(header.Strings)
	if header.Magic != imageMagic || header.Version>>16 != 1 || table == 0 || size > maxImageIndex {
		return errors.New("its format is unknown")
	}
	index := make([]byte, size)
	if _, err := io.ReadFull(m.file, index); err != nil {
		return err
	}
	m.redirect, m.offsets, index = index[:table], index[table:2*table], index[2*table:]
	m.locations, m.strings = index[:header.Locations], index[header.Locations:]
	m.resources = int64(binary.Size(header)) + size
	return nil
}

func (m *image) slots() uint32 { return uint32(len(m.offsets) / 4) }

func (m *image) bucket(name string, seed uint32) uint32 {
	for i := range len(name) {
		seed = seed*imageHashSeed ^ uint32(name[i])
	}
	return seed & 0x7FFFFFFF % m.slots()
}

// find returns the only resource that can have this name. The caller checks that it does.
func (m *image) find(name string) location {
	switch entry := int32(binary.NativeEndian.Uint32(m.redirect[4*m.bucket(name, imageHashSeed):])); {
	case entry > 0:
		return m.location(m.bucket(name, uint32(entry)))
	case entry < 0:
		return m.location(uint32(-1-entry) % m.slots())
	}
	return location{}
}

// location decodes a slot's attributes: each is a byte with its kind and length, then a big-endian value.
func (m *image) location(slot uint32) (l location) {
	data := from(m.locations, uint64(binary.NativeEndian.Uint32(m.offsets[4*slot:])))
	for len(data) > 0 {
		kind, length := int(data[0]>>3), int(data[0]&7)+1
		if kind == 0 || kind >= len(l) || length >= len(data) {
			break
		}
		for _, b := range data[1 : 1+length] {
			l[kind] = l[kind]<<8 | uint64(b)
		}
		data = data[1+length:]
	}
	return l
}

func from(data []byte, offset uint64) []byte { return data[min(offset, uint64(len(data))):] }

func (m *image) text(offset uint64) string {
	text, _, _ := bytes.Cut(from(m.strings, offset), []byte{0})
	return string(text)
}

// class returns the class that a resource holds, or "".
func (m *image) class(l location) string {
	module := m.text(l[attrModule])
	if name, ok := className(m.text(l[attrParent]) + "/" + m.text(l[attrBase]) + "." + m.text(l[attrExtension])); ok && module != "modules" {
		return name
	}
	return ""
}

// modules lists the modules that may hold a package. The resource /packages/java.lang
// has eight bytes for each, the last four being its name.
func (m *image) modules(pkg string) (names []string) {
	dotted := strings.ReplaceAll(pkg, "/", ".")
	l := m.find("/packages/" + dotted)
	if m.text(l[attrExtension]) != "" || path.Base(m.text(l[attrBase])) != dotted {
		return nil
	}
	data, _ := m.content(l) // an unreadable entry names no module
	for ; len(data) >= 8; data = data[8:] {
		names = append(names, m.text(uint64(binary.NativeEndian.Uint32(data[4:]))))
	}
	return names
}

func (m *image) content(l location) ([]byte, error) {
	if l[attrSize] > classfile.MaxSize {
		return nil, classfile.ErrTooLarge
	}
	start := m.resources + int64(l[attrOffset])
	if size := int64(l[attrCompressedSize]); size != 0 {
		return readLimited(zlib.NewReader(io.NewSectionReader(m.file, start+compressedHead, size-compressedHead)))
	}
	data := make([]byte, l[attrSize])
	_, err := m.file.ReadAt(data, start)
	return data, err
}

func (m *image) Read(class string) ([]byte, error) {
	for _, module := range m.modules(path.Dir(class)) {
		if l := m.find("/" + module + "/" + class + ".class"); m.class(l) == class {
			return m.content(l)
		}
	}
	return nil, fs.ErrNotExist
}

func (m *image) Classes() (names []string, err error) {
	for slot := range m.slots() {
		if name := m.class(m.location(slot)); name != "" {
			names = append(names, name)
		}
	}
	return names, nil
}

func (m *image) File(string) string { return m.file.Name() }

func (m *image) Close() error { return m.file.Close() }
