;; A whole clickhost plugin, written by hand, that imports only the seven core functions.
;; Each character of its language is a command, and any other is a comment:
;;
;;   < > ^ v   move 10 pixels, starting from 100, 100      .   click       !   tap Enter
;;   *         go to the first pure red pixel, if any      _   wait 0.1 s  ?   end if the pixel is black
(component
  (import "clickhost:plugin/core@1.0.0" (instance $core
    (type $point' (record (field "x" s32) (field "y" s32)))
    (export "point" (type $point (eq $point')))
    (type $rect' (record (field "x" s32) (field "y" s32) (field "width" u32) (field "height" u32)))
    (export "rect" (type $rect (eq $rect')))
    (type $button' (enum "left" "right" "middle"))
    (export "button" (type $button (eq $button')))
    (type $mouse' (variant (case "click" $button) (case "double-click" $button)
      (case "press" $button) (case "release" $button) (case "scroll" s32)))
    (export "mouse-action" (type $mouse (eq $mouse')))
    (type $key' (variant (case "tap" string) (case "press" string) (case "release" string) (case "text" string)))
    (export "key-action" (type $key (eq $key')))
    (type $colors' (record (field "low" u32) (field "high" u32)))
    (export "color-range" (type $colors (eq $colors')))
    (type $order' (enum "right-down" "right-up" "left-down" "left-up" "down-right" "down-left" "up-right" "up-left"))
    (export "scan-order" (type $order (eq $order')))
    (export "move" (func (param "x" s32) (param "y" s32)))
    (export "click" (func (param "action" $mouse)))
    (export "key" (func (param "action" $key)))
    (export "getpixel" (func (param "x" s32) (param "y" s32) (result u32)))
    (export "scanrect" (func (param "area" $rect) (param "colors" $colors) (param "order" $order) (result (option $point))))
    (export "sleep" (func (param "until" u64) (result bool)))
    (export "now" (func (result u64)))))

  ;; The memory comes first, because the imports are wired to it before the interpreter exists.
  (core module $Heap
    (memory (export "memory") 1)
    (func (export "realloc") (param i32 i32 i32) (param $size i32) (result i32)
      (i32.shl (memory.grow (i32.add (i32.shr_u (local.get $size) (i32.const 16)) (i32.const 1))) (i32.const 16))))
  (core instance $heap (instantiate $Heap))
  (alias core export $heap "memory" (core memory $memory))
  (alias core export $heap "realloc" (core func $realloc))

  (core func $move (canon lower (func $core "move")))
  (core func $click (canon lower (func $core "click")))
  (core func $key (canon lower (func $core "key") (memory $memory)))
  (core func $getpixel (canon lower (func $core "getpixel")))
  (core func $scanrect (canon lower (func $core "scanrect") (memory $memory)))
  (core func $sleep (canon lower (func $core "sleep")))
  (core func $now (canon lower (func $core "now")))

  (core module $Interpreter
    (import "host" "memory" (memory 1))
    (import "host" "move" (func $move (param i32 i32)))
    (import "host" "click" (func $click (param i32 i32)))
    (import "host" "key" (func $key (param i32 i32 i32)))
    (import "host" "getpixel" (func $getpixel (param i32 i32) (result i32)))
    (import "host" "scanrect" (func $scanrect (param i32 i32 i32 i32 i32 i32 i32 i32)))
    (import "host" "sleep" (func $sleep (param i64) (result i32)))
    (import "host" "now" (func $now (result i64)))

    ;; Results, each an address to return. Zeros read as no findings, as `running` and as `ok`.
    (global $zeros i32 (i32.const 0))
    (global $finished i32 (i32.const 64))
    (data (i32.const 64) "\01")
    (global $description i32 (i32.const 128))
    (data (i32.const 128) "\00\01\00\00\04\00\00\00" "\05\01\00\00\01\00\00\00" "\07\01\00\00\17\00\00\00")
    (global $snapshot i32 (i32.const 160))
    (data (i32.const 160) "\c0\00\00\00\18\00\00\00")
    (global $rejected i32 (i32.const 176))
    (data (i32.const 176) "\01\00\00\00\1f\01\00\00\0e\00\00\00")
    (data (i32.const 256) "tiny 1 One command a character unknown format enter")

    ;; The state, which is also the snapshot: format 1 at 192, the place in the script at 196,
    ;; x at 200, y at 204, and at 208 the deadline of an unfinished wait, or 0.
    (data (i32.const 192) "\01\00\00\00" "\00\00\00\00" "\64\00\00\00" "\64\00\00\00")
    (global $text (mut i32) (i32.const 0))
    (global $length (mut i32) (i32.const 0))

    (func $move_by (param $x i32) (param $y i32)
      (i32.store (i32.const 200) (i32.add (i32.load (i32.const 200)) (local.get $x)))
      (i32.store (i32.const 204) (i32.add (i32.load (i32.const 204)) (local.get $y)))
      (call $move (i32.load (i32.const 200)) (i32.load (i32.const 204))))

    (func (export "step") (param $budget i32) (result i32) (local $command i32)
      (if (i32.ge_u (i32.load (i32.const 196)) (global.get $length)) (then (return (global.get $finished))))
      (local.set $command (i32.load8_u (i32.add (global.get $text) (i32.load (i32.const 196)))))
      (if (i32.eq (local.get $command) (i32.const 0x3c)) (then (call $move_by (i32.const -10) (i32.const 0))))
      (if (i32.eq (local.get $command) (i32.const 0x3e)) (then (call $move_by (i32.const 10) (i32.const 0))))
      (if (i32.eq (local.get $command) (i32.const 0x5e)) (then (call $move_by (i32.const 0) (i32.const -10))))
      (if (i32.eq (local.get $command) (i32.const 0x76)) (then (call $move_by (i32.const 0) (i32.const 10))))
      (if (i32.eq (local.get $command) (i32.const 0x2e)) (then (call $click (i32.const 0) (i32.const 0))))
      (if (i32.eq (local.get $command) (i32.const 0x21)) (then (call $key (i32.const 0) (i32.const 302) (i32.const 5))))
      (if (i32.eq (local.get $command) (i32.const 0x3f)) (then
        (if (i32.eqz (call $getpixel (i32.load (i32.const 200)) (i32.load (i32.const 204))))
          (then (return (global.get $finished))))))
      (if (i32.eq (local.get $command) (i32.const 0x2a)) (then
        (call $scanrect (i32.const 0) (i32.const 0) (i32.const 8192) (i32.const 8192)
          (i32.const 0xff0000) (i32.const 0xff0000) (i32.const 0) (i32.const 224))
        (if (i32.load8_u (i32.const 224)) (then
          (i64.store (i32.const 200) (i64.load (i32.const 228)))
          (call $move_by (i32.const 0) (i32.const 0))))))
      (if (i32.eq (local.get $command) (i32.const 0x5f)) (then
        (if (i64.eqz (i64.load (i32.const 208))) (then (i64.store (i32.const 208) (i64.add (call $now) (i64.const 100000)))))
        ;; An interrupted wait keeps its place and its deadline.
        (if (i32.eqz (call $sleep (i64.load (i32.const 208)))) (then (return (global.get $zeros))))
        (i64.store (i32.const 208) (i64.const 0))))
      (i32.store (i32.const 196) (i32.add (i32.load (i32.const 196)) (i32.const 1)))
      (global.get $zeros))

    (func (export "describe") (result i32) (global.get $description))
    (func (export "detect") (param i32 i32 i32 i32) (result i32) (i32.const 0))
    (func (export "check") (param i32 i32) (param $text i32) (param $length i32) (param i32 i32 i32 i32) (result i32)
      (global.set $text (local.get $text))
      (global.set $length (local.get $length))
      (global.get $zeros))
    (func (export "start") (param $seed i64))
    (func (export "snapshot") (result i32) (global.get $snapshot))
    (func (export "restore") (param $state i32) (param $length i32) (result i32)
      (if (i32.or (i32.ne (local.get $length) (i32.const 24)) (i32.ne (i32.load (local.get $state)) (i32.const 1)))
        (then (return (global.get $rejected))))
      (memory.copy (i32.const 192) (local.get $state) (i32.const 24))
      (global.get $zeros))
    (func (export "redraw")))

  (core instance $tiny (instantiate $Interpreter (with "host" (instance
    (export "memory" (memory $memory)) (export "move" (func $move)) (export "click" (func $click))
    (export "key" (func $key)) (export "getpixel" (func $getpixel)) (export "scanrect" (func $scanrect))
    (export "sleep" (func $sleep)) (export "now" (func $now))))))

  (type $setting (record (field "key" string) (field "help" string)))
  (type $description (record (field "name" string) (field "version" string) (field "summary" string)
    (field "settings" (list $setting))))
  (type $script (record (field "name" string) (field "text" string) (field "arguments" (list string))
    (field "settings" (list (tuple string string)))))
  (type $location (record (field "file" string) (field "line" u32) (field "column" u32)))
  (type $severity (enum "error" "warning" "note" "usage"))
  (type $diagnostic (record (field "severity" $severity) (field "at" $location) (field "message" string)
    (field "help" string)))
  (type $need (record (field "grant" string) (field "at" $location)))
  (type $findings (record (field "diagnostics" (list $diagnostic)) (field "needs" (list $need))))
  (type $outcome (variant (case "running") (case "finished") (case "failed" (option $diagnostic))
    (case "stopped" (option $diagnostic))))

  (func $describe (result $description) (canon lift (core func $tiny "describe") (memory $memory)))
  (func $detect (param "name" string) (param "text" string) (result u32)
    (canon lift (core func $tiny "detect") (memory $memory) (realloc $realloc)))
  (func $check (param "source" $script) (result $findings)
    (canon lift (core func $tiny "check") (memory $memory) (realloc $realloc)))
  (func $start (param "seed" u64) (canon lift (core func $tiny "start")))
  (func $step (param "budget" u32) (result $outcome) (canon lift (core func $tiny "step") (memory $memory)))
  (func $snapshot (result (list u8)) (canon lift (core func $tiny "snapshot") (memory $memory)))
  (func $restore (param "state" (list u8)) (result (result (error string)))
    (canon lift (core func $tiny "restore") (memory $memory) (realloc $realloc)))
  (func $redraw (canon lift (core func $tiny "redraw")))

  (instance $dialect
    (export "setting" (type $setting)) (export "description" (type $description))
    (export "script" (type $script)) (export "location" (type $location))
    (export "severity" (type $severity)) (export "diagnostic" (type $diagnostic))
    (export "need" (type $need)) (export "findings" (type $findings)) (export "outcome" (type $outcome))
    (export "describe" (func $describe)) (export "detect" (func $detect)) (export "check" (func $check))
    (export "start" (func $start)) (export "step" (func $step)) (export "snapshot" (func $snapshot))
    (export "restore" (func $restore)) (export "redraw" (func $redraw)))
  (export "clickhost:plugin/dialect@1.0.0" (instance $dialect)))
