package blocks

import "encoding/binary"

// Uint32s and Int64s are stored and sent as plain little-endian arrays, which
// is several times faster than gob's own encoding of each number.
type (
	Uint32s []uint32
	Int64s  []int64
)

// GobEncode implements [encoding/gob.GobEncoder].
func (s Uint32s) GobEncode() ([]byte, error) { return pack([]uint32(s)) }

// GobDecode implements [encoding/gob.GobDecoder].
func (s *Uint32s) GobDecode(data []byte) error { return unpack((*[]uint32)(s), data) }

// GobEncode implements [encoding/gob.GobEncoder].
func (s Int64s) GobEncode() ([]byte, error) { return pack([]int64(s)) }

// GobDecode implements [encoding/gob.GobDecoder].
func (s *Int64s) GobDecode(data []byte) error { return unpack((*[]int64)(s), data) }

func pack[T uint32 | int64](s []T) ([]byte, error) { return binary.Append(nil, binary.LittleEndian, s) }

func unpack[T uint32 | int64](s *[]T, data []byte) error {
	*s = make([]T, len(data)/binary.Size(T(0)))
	_, err := binary.Decode(data, binary.LittleEndian, *s)
	return err
}
