package runner

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"fmt"
	"os"
	"path/filepath"
)

// A memo keeps the translations of an original between runs of the command. That of a model which reaches far into
// other modules takes longer than a short estimate. The zero memo keeps nothing.
type memo struct {
	file string
	key  [sha256.Size]byte
}

// memoFiles bounds the room that memos take. Two models that get the same file only displace each other.
const memoFiles = 64

// memoEntry is what such a file holds.
type memoEntry struct {
	Key  [sha256.Size]byte
	Kept translated
}

// memo returns that of the named function, with paths or without. Its key covers all that a translation depends on: this
// command, the go command's settings, the modules, and the source with the places of its files.
func (b *builder) memo(function, digest string, paths bool) memo {
	function = fmt.Sprint(function, " ", paths)
	dir, err := cacheDir("translations")
	if err != nil {
		return memo{}
	}
	self, _ := os.Executable() // if that fails, so does Stat
	command, err := os.Stat(self)
	if err != nil {
		return memo{}
	}
	key := sha256.New()
	fmt.Fprintf(key, "%q %d %d %q %q %q %q %q\n", self, command.Size(), command.ModTime().UnixNano(), b.env, b.library.dir, b.path, function, digest)
	names := []string{filepath.Join(b.dir, "go.mod")}
	for _, m := range b.workspace.modules {
		names = append(names, m.Syntax.Name)
	}
	for _, pkg := range b.universe.Checked() {
		for _, f := range pkg.Files {
			fmt.Fprintf(key, "%q\n", b.nameOf(f))
			names = append(names, b.nameOf(f))
		}
	}
	for _, name := range names {
		text, err := os.ReadFile(name)
		if err != nil {
			return memo{}
		}
		fmt.Fprintf(key, "%x\n", sha256.Sum256(text))
	}
	place := sha256.Sum256([]byte(b.file + "\x00" + function))
	return memo{filepath.Join(dir, fmt.Sprint(place[0]%memoFiles)), [sha256.Size]byte(key.Sum(nil))}
}

// read returns what was kept, or nil. Another command may be writing, so a sum vouches for the text.
func (m memo) read() *translated {
	text, _ := os.ReadFile(m.file) // there may be none
	if len(text) < sha256.Size || sha256.Sum256(text[sha256.Size:]) != [sha256.Size]byte(text) {
		return nil
	}
	var entry memoEntry
	if gob.NewDecoder(bytes.NewReader(text[sha256.Size:])).Decode(&entry) != nil || entry.Key != m.key {
		return nil
	}
	return &entry.Kept
}

func (m memo) write(t translated) {
	var text bytes.Buffer
	if m.file != "" && gob.NewEncoder(&text).Encode(memoEntry{m.key, t}) == nil {
		sum := sha256.Sum256(text.Bytes())
		_ = os.WriteFile(m.file, append(sum[:], text.Bytes()...), 0o600) // without it, the next run translates again
	}
}
