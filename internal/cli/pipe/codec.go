package pipe

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"strconv"
	"strings"
	"unsafe"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/lp"
)

// A header is JSON, in which {"$": [KIND, ...]} stands for what JSON lacks or is slow at:
//
//	["f8", AT, BYTES]      an array in the message's data; so are "i4" and "u1", as NumPy spells them
//	["texts", AT, BYTES]   strings there, each of which ends in a zero byte
//	["float", "NaN"]       a number that is not finite
//	["fraction", AT, BYTES, ABOVE]   a byte of sign, its numerator up to ABOVE and its denominator, big-endian
//
// A nil field is left out. So a new field of a result reaches Python with no code here.

// word is the bytes at a multiple of which each array starts.
const word = 8

var fractionType = reflect.TypeFor[*big.Rat]()

// arrayKind returns the kind of array that holds a type, or "" if none does.
func arrayKind(t reflect.Type) string {
	switch {
	case t.Kind() != reflect.Slice:
		return ""
	case t.Elem() == reflect.TypeFor[lp.Interval]():
		return "f8"
	}
	return arrayKinds[t.Elem().Kind()]
}

var arrayKinds = map[reflect.Kind]string{
	reflect.Float64: "f8", reflect.Int32: "i4", reflect.Uint8: "u1", reflect.String: "texts",
}

// bytesOf returns a view of a slice whose elements hold no pointer.
func bytesOf(slice reflect.Value) []byte {
	return unsafe.Slice((*byte)(slice.UnsafePointer()), slice.Len()*int(slice.Type().Elem().Size()))
}

type encoder struct {
	header []byte
	arrays [][]byte
	size   int
}

func (e *encoder) encode(v reflect.Value) {
	switch kind := v.Kind(); {
	case kind == reflect.Pointer && v.IsNil():
		e.header = append(e.header, "null"...)
	case v.Type() == fractionType:
		f, _ := reflect.TypeAssert[*big.Rat](v)
		e.fraction(f)
	case kind == reflect.Pointer:
		e.encode(v.Elem())
	case kind == reflect.Struct:
		e.header = append(e.header, '{')
		e.fields(v)
		e.header = append(bytes.TrimSuffix(e.header, []byte(",")), '}')
	case arrayKind(v.Type()) != "":
		e.array(v)
	case kind == reflect.Slice:
		e.header = append(e.header, '[')
		for k := range v.Len() {
			e.encode(v.Index(k))
			e.header = append(e.header, ',')
		}
		e.header = append(bytes.TrimSuffix(e.header, []byte(",")), ']')
	case v.CanFloat() && !arith.Finite(v.Float()):
		e.header = fmt.Appendf(e.header, `{"$":["float","%v"]}`, v.Float())
	case v.CanFloat(): // with an exponent, so that Python does not take it for an int
		e.header = strconv.AppendFloat(e.header, v.Float(), 'e', -1, 64)
	case v.CanInt():
		e.header = strconv.AppendInt(e.header, v.Int(), 10)
	default:
		text, _ := json.Marshal(v.Interface()) // a string or a bool
		e.header = append(e.header, text...)
	}
}

// fields writes a struct's fields, with an embedded struct's fields among them.
func (e *encoder) fields(v reflect.Value) {
	for k := range v.NumField() {
		switch about, field := v.Type().Field(k), v.Field(k); {
		case !about.IsExported(), (field.Kind() == reflect.Pointer || field.Kind() == reflect.Slice) && field.IsNil():
		case about.Anonymous:
			e.fields(field)
		default:
			e.header = append(append(append(e.header, '"'), about.Name...), `":`...)
			e.encode(field)
			e.header = append(e.header, ',')
		}
	}
}

func (e *encoder) array(v reflect.Value) {
	var data []byte
	if texts, areTexts := reflect.TypeAssert[[]string](v); !areTexts {
		data = bytesOf(v)
	} else {
		for _, text := range texts {
			data = append(append(data, strings.ReplaceAll(text, "\x00", "\ufffd")...), 0)
		}
	}
	e.header = fmt.Appendf(e.header, `{"$":[%q,%d,%d]}`, arrayKind(v.Type()), e.size, len(data))
	e.attach(data)
}

func (e *encoder) fraction(f *big.Rat) {
	above := 1 + (f.Num().BitLen()+7)/8
	data := make([]byte, above+(f.Denom().BitLen()+7)/8)
	if f.Sign() < 0 {
		data[0] = 1
	}
	f.Num().FillBytes(data[1:above])
	f.Denom().FillBytes(data[above:])
	e.header = fmt.Appendf(e.header, `{"$":["fraction",%d,%d,%d]}`, e.size, len(data), above)
	e.attach(data)
}

func (e *encoder) attach(data []byte) {
	padding := make([]byte, -len(data)&(word-1))
	e.arrays, e.size = append(e.arrays, data, padding), e.size+len(data)+len(padding)
}

// decode sets a value from a piece of parsed JSON. An array is a view of the data.
func decode(from any, to reflect.Value, data []byte) (err error) {
	if from != nil && to.Kind() == reflect.Pointer && to.Type() != fractionType {
		to.Set(reflect.New(to.Type().Elem()))
		to = to.Elem()
	}
	object, _ := from.(map[string]any)
	list, isList := from.([]any)
	switch plain := reflect.ValueOf(from); {
	case from == nil:
	case object["$"] != nil:
		return decodeTagged(object["$"], to, data)
	case object != nil && to.Kind() == reflect.Struct:
		for name, value := range object {
			if field := to.FieldByName(name); !field.CanSet() {
				return fmt.Errorf("there is no field %q", name)
			} else if err := decode(value, field, data); err != nil {
				return err
			}
		}
	case isList && to.Kind() == reflect.Slice:
		to.Set(reflect.MakeSlice(to.Type(), len(list), len(list)))
		for k := 0; k < len(list) && err == nil; k++ {
			err = decode(list[k], to.Index(k), data)
		}
	case plain.CanConvert(to.Type()):
		to.Set(plain.Convert(to.Type()))
	default:
		err = fmt.Errorf("%.40v is no %s", from, to.Type())
	}
	return err
}

func decodeTagged(tag any, to reflect.Value, data []byte) error {
	items, _ := tag.([]any)
	items = append(items, nil, nil, nil, nil)
	kind, _ := items[0].(string)
	text, _ := items[1].(string)
	at, _ := items[1].(float64)
	size, _ := items[2].(float64)
	above, _ := items[3].(float64)
	isInData := min(at, size) >= 0 && at+size <= float64(len(data)) && int(at)%word == 0
	switch number, err := strconv.ParseFloat(text, 64); {
	case kind == "float" && to.CanFloat() && err == nil:
		to.SetFloat(number)
	case kind == "fraction" && to.Type() == fractionType && isInData && above >= 1 && above < size:
		return decodeFraction(data[int(at):][:int(size)], int(above), to)
	case kind == "" || kind != arrayKind(to.Type()) || !isInData:
		return fmt.Errorf("%.40v is no %s", tag, to.Type())
	case kind == "texts":
		texts := strings.Split(string(data[int(at):][:int(size)]), "\x00")
		to.Set(reflect.ValueOf(texts[:len(texts)-1]))
	case size == 0:
		to.Set(reflect.MakeSlice(to.Type(), 0, 0))
	default:
		item := to.Type().Elem()
		to.Set(reflect.SliceAt(item, unsafe.Pointer(&data[int(at)]), int(size)/int(item.Size())))
	}
	return nil
}

func decodeFraction(data []byte, above int, to reflect.Value) error {
	numerator, denominator := new(big.Int).SetBytes(data[1:above]), new(big.Int).SetBytes(data[above:])
	if denominator.Sign() == 0 {
		return errors.New("a fraction has the denominator 0")
	}
	if data[0] != 0 {
		numerator.Neg(numerator)
	}
	to.Set(reflect.ValueOf(new(big.Rat).SetFrac(numerator, denominator)))
	return nil
}
