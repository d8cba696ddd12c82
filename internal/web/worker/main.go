//go:build js && wasm

// Command worker is the page's API as WebAssembly. static/worker.js runs it, and scripts/site builds it.
package main

import (
	"bytes"
	"context"
	"net/url"
	"syscall/js"
	"time"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"

	"github.com/liquidpower/liquidpower/internal/web/api"
)

// main gives JavaScript the function ask(method, path, body, onProgress, onAnswer), which returns a
// function that cancels the request, and the function setBoldFont(content).
func main() {
	service := api.New(api.InBrowser)
	js.Global().Set("ask", js.FuncOf(func(_ js.Value, args []js.Value) any {
		ctx, cancel := context.WithCancel(context.Background())
		stop := js.FuncOf(func(js.Value, []js.Value) any { cancel(); return nil })
		go func() {
			defer stop.Release()
			defer cancel()
			// The caller gets its function before the work takes the only thread.
			breathe()
			deliver(answer(ctx, service, args), args[4])
		}()
		return stop
	}))
	js.Global().Set("setBoldFont", js.FuncOf(func(_ js.Value, args []js.Value) any {
		// scripts/site leaves this face out of the program. If the file is damaged, the regular one stays in its place.
		if face, err := opentype.Parse(bytesOf(args[0])); err == nil {
			font.DefaultCache.Add(font.Collection{{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Weight: xfont.WeightBold}, Face: face}})
		}
		return nil
	}))
	select {}
}

func bytesOf(array js.Value) []byte {
	content := make([]byte, array.Length())
	js.CopyBytesToGo(content, array)
	return content
}

// breathe lets the worker take its messages, and timers fire. Nothing else interrupts a goroutine here.
func breathe() { time.Sleep(time.Millisecond) }

func answer(ctx context.Context, service *api.Service, args []js.Value) api.Answer {
	address, err := url.Parse("/" + args[1].String())
	if err != nil {
		return api.Failure(err)
	}
	request := api.Request{Method: args[0].String(), URL: address, Body: bytesOf(args[2])}
	request.Progress = api.Paced(func(done float64) {
		args[3].Invoke(done)
		breathe()
	})
	return service.Answer(ctx, request)
}

func deliver(answer api.Answer, onAnswer js.Value) {
	var body bytes.Buffer
	if err := answer.Write(&body); err != nil {
		deliver(api.Failure(err), onAnswer)
		return
	}
	content := js.Global().Get("Uint8Array").New(body.Len())
	js.CopyBytesToJS(content, body.Bytes())
	onAnswer.Invoke(answer.ContentType, content)
}
