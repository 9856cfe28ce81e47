package pipe

import (
	"bytes"
	"encoding/json"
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
//	["fraction", "A/B"]    in hexadecimal, which Python reads at any length
//
// A nil field is left out. So a new field of a result reaches Python with no code here.

const (
	word = 8 // bytes, at a multiple of which each array starts
	hex  = 16
)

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
		e.header = fmt.Appendf(e.header, `{"$":["fraction","%x/%x"]}`, f.Num(), f.Denom())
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
	items = append(items, nil, nil, nil)
	kind, _ := items[0].(string)
	text, _ := items[1].(string)
	at, _ := items[1].(float64)
	size, _ := items[2].(float64)
	above, below, _ := strings.Cut(text, "/")
	a, isAbove := new(big.Int).SetString(above, hex)
	b, isBelow := new(big.Int).SetString(below, hex)
	switch number, err := strconv.ParseFloat(text, 64); {
	case kind == "float" && to.CanFloat() && err == nil:
		to.SetFloat(number)
	case kind == "fraction" && to.Type() == fractionType && isAbove && isBelow && b.Sign() > 0:
		to.Set(reflect.ValueOf(new(big.Rat).SetFrac(a, b)))
	case kind == "" || kind != arrayKind(to.Type()) || min(at, size) < 0 || at+size > float64(len(data)) ||
		int(at)%word != 0:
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
