// Command site writes the page as static files. scripts/site runs it, after building the program.
package main

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/liquidpower/liquidpower/internal/web"
)

func main() {
	err := errors.New("usage: site PROGRAM.wasm wasm_exec.js FOLDER")
	if len(os.Args) == 4 {
		err = write(os.Args[1], os.Args[2], os.Args[3])
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "site:", err)
		os.Exit(1)
	}
}

func write(programPath, gluePath, folder string) error {
	content, err := os.ReadFile(programPath)
	if err != nil {
		return err
	}
	// The name follows the content, so that no cache holds an older program under it.
	sum := sha256.Sum256(content)
	program := web.Program{Name: fmt.Sprintf("static/program-%x.wasm.gz", sum[:4]), Bytes: len(content)}
	files := web.SiteFiles(program)
	files[program.Name] = packed(content)
	files["static/wasm_exec.js"], err = os.ReadFile(gluePath)
	if err != nil {
		return err
	}
	for name, content := range files {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, content, 0o644)); err != nil {
			return err
		}
	}
	fmt.Printf("the program takes %.2f MB\n", float64(len(files[program.Name]))/1e6)
	return nil
}

// packed compresses here, as many hosts do not. With a valid level, writing to memory cannot fail.
func packed(content []byte) []byte {
	var out bytes.Buffer
	packer, _ := gzip.NewWriterLevel(&out, gzip.BestCompression)
	_, _ = packer.Write(content)
	_ = packer.Close()
	return out.Bytes()
}
