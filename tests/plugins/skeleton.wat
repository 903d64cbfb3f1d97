;; A well-behaved plugin, as a core module, into which tests put one misdeed.
;; Each hook in double braces is replaced by a test's instructions, or by nothing.
(module
  (import "clickhost:plugin/core@1.0.0" "move" (func $move (param i32 i32)))
  (import "clickhost:plugin/core@1.0.0" "click" (func $click (param i32 i32)))
  (import "clickhost:plugin/core@1.0.0" "key" (func $key (param i32 i32 i32)))
  (import "clickhost:plugin/core@1.0.0" "getpixel" (func $getpixel (param i32 i32) (result i32)))
  (import "clickhost:plugin/core@1.0.0" "scanrect" (func $scanrect (param i32 i32 i32 i32 i32 i32 i32 i32)))
  (import "clickhost:plugin/core@1.0.0" "sleep" (func $sleep (param i64) (result i32)))
  (import "clickhost:plugin/core@1.0.0" "now" (func $now (result i64)))
  (import "clickhost:plugin/progress@1.0.0" "at" (func $at (param i32 i32)))
  (import "clickhost:plugin/progress@1.0.0" "in-file" (func $in_file (param i32 i32)))
  (import "clickhost:plugin/console@1.0.0" "print" (func $print (param i32 i32)))
  (import "clickhost:plugin/console@1.0.0" "notify" (func $notify (param i32 i32)))
  (import "clickhost:plugin/screenshots@1.0.0" "capture" (func $capture (param i32 i32 i32 i32 i32)))
  (import "clickhost:plugin/files@1.0.0" "read" (func $read (param i32 i32 i32)))
  (import "clickhost:plugin/storage@1.0.0" "load" (func $load (param i32 i32 i32)))
  (import "clickhost:plugin/storage@1.0.0" "save" (func $save (param i32 i32 i32 i32)))
  (import "clickhost:plugin/windows@1.0.0" "raise" (func $raise (param i32)))
  (import "clickhost:plugin/windows@1.0.0" "close" (func $close (param i32 i32) (result i32)))
  (import "clickhost:plugin/exec@1.0.0" "spawn" (func $spawn (param i32 i32 i32 i32 i32)))
  (import "clickhost:plugin/feed@1.0.0" "set" (func $set_feed (param i32 i32 i32 i32)))
  (import "clickhost:plugin/sound@1.0.0" "play" (func $play (param i32 i32 i32 i32)))
  (import "clickhost:plugin/stage@1.0.0" "open" (func $open (param i32 i32)))
  (import "clickhost:plugin/stage@1.0.0" "wait" (func $wait (param i64 i32)))
  (import "clickhost:plugin/stage@1.0.0" "show" (func $show (param i32 i32)))

  ;; 0 holds the description. 64 is zeros, which read as no findings, `running`, an empty snapshot and
  ;; `ok`. 128 is `finished`, 160 an error, and 192 takes results. The name is at 256, the text at 1024.
  (memory (export "memory") 1)
  (data (i32.const 0) "\00\01\00\00{{name-length}}\00\00\00")
  (data (i32.const 128) "\01")
  (data (i32.const 160) "\01\00\00\00\f0\00\00\00\02\00\00\00")
  (data (i32.const 240) "no")
  (data (i32.const 256) "{{name}}")
  (data (i32.const 1024) "{{text}}")
  {{items}}

  (func $grow (param $pages i32) (drop (memory.grow (local.get $pages))))
  (func $hold_button (call $click (i32.const 2) (i32.const 0)))
  (func (export "cabi_realloc") (param i32 i32 i32) (param $size i32) (result i32)
    {{realloc}}
    (i32.mul (i32.const 65536) (memory.grow (i32.add (i32.const 1) (i32.shr_u (local.get $size) (i32.const 16))))))

  (func (export "clickhost:plugin/dialect@1.0.0#describe") (result i32) {{describe}} (i32.const 0))
  (func (export "clickhost:plugin/dialect@1.0.0#detect") (param i32 i32 i32 i32) (result i32) {{detect}} (i32.const 0))
  (func (export "clickhost:plugin/dialect@1.0.0#check") (param i32 i32 i32 i32 i32 i32 i32 i32) (result i32) {{check}} (i32.const 64))
  (func (export "clickhost:plugin/dialect@1.0.0#start") (param i64) {{start}})
  (func (export "clickhost:plugin/dialect@1.0.0#step") (param i32) (result i32) (local $n i32) {{step}} (i32.const 128))
  (func (export "clickhost:plugin/dialect@1.0.0#snapshot") (result i32) {{snapshot}} (i32.const 64))
  (func (export "clickhost:plugin/dialect@1.0.0#restore") (param i32 i32) (result i32) {{restore}} (i32.const 64))
  (func (export "clickhost:plugin/dialect@1.0.0#redraw")))
