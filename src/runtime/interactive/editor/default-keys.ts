import type { KeymapName } from './keymap.ts';
import { Keymap, parseBindings } from './keymap.ts';

const everywhere = String.raw`
  accept-line \C-j \C-m
  backward-char \e[D \eOD
  forward-char \e[C \eOC
  backward-word \e[1;3D \e[1;5D
  forward-word \e[1;3C \e[1;5C
  beginning-of-line \e[H \eOH \e[1~ \e[7~
  end-of-line \e[F \eOF \e[4~ \e[8~
  up-line-or-search \e[A \eOA
  down-line-or-search \e[B \eOB
  history-search-backward \e[5~
  history-search-forward \e[6~
  reverse-search-history \C-r
  forward-search-history \C-s
  delete-char \e[3~
  overwrite-mode \e[2~
  kill-word \e[3;5~
  unix-line-discard \C-u
  yank \C-y
  transpose-chars \C-t
  quoted-insert \C-v
  bracketed-paste-begin \e[200~`;

const inserting = String.raw`
  backward-delete-char \C-h \C-?
  complete \C-i
  menu-complete-backward \e[Z`;

const exceptViInsert = String.raw`
  previous-history \C-p
  next-history \C-n
  quoted-insert \C-q
  clear-screen \C-l`;

const vi = String.raw`
  vi-eof-maybe \C-d
  vi-unix-word-rubout \C-w
  vi-undo \C-_`;

const viInsert = String.raw`
  vi-movement-mode \e
  menu-complete \C-n
  menu-complete-backward \C-p`;

const emacs = String.raw`
  delete-char \C-d
  unix-word-rubout \C-w
  complete \e\e
  complete-into-braces \e{
  display-shell-version \C-x\C-v
  spell-correct-word \C-xs
  abort \C-g \C-x\C-g \e\C-g
  insert-newline \e\C-m
  backward-char \C-b
  forward-char \C-f
  backward-word \eb \e\e[D
  forward-word \ef \e\e[C
  shell-backward-word \e\C-b
  shell-forward-word \e\C-f
  beginning-of-line \C-a
  end-of-line \C-e
  character-search \C-]
  character-search-backward \e\C-]
  set-mark \C-@ \e\040
  exchange-point-and-mark \C-x\C-x
  kill-line \C-k
  backward-kill-line \C-x\C-?
  kill-word \ed
  backward-kill-word \e\C-h \e\C-?
  shell-kill-word \e\C-d
  delete-horizontal-space \e\\
  yank-pop \ey
  yank-last-arg \e. \e_
  yank-nth-arg \e\C-y
  undo \C-_ \C-x\C-u
  revert-line \er \e\C-r
  transpose-words \et
  shell-transpose-words \e\C-t
  capitalize-word \ec
  downcase-word \el
  upcase-word \eu
  insert-comment \e#
  digit-argument \e- \e0 \e1 \e2 \e3 \e4 \e5 \e6 \e7 \e8 \e9
  beginning-of-history \e<
  end-of-history \e>
  non-incremental-reverse-search-history \ep
  non-incremental-forward-search-history \en
  operate-and-get-next \C-o
  history-expand-line \e^
  shell-expand-line \e\C-e
  tilde-expand \e&
  edit-and-execute-command \C-x\C-e
  possible-completions \e= \e?
  insert-completions \e*
  complete-command \e!
  complete-filename \e/
  complete-hostname \e@
  complete-username \e~
  complete-variable \e$
  possible-command-completions \C-x!
  possible-filename-completions \C-x/
  possible-hostname-completions \C-x@
  possible-username-completions \C-x~
  possible-variable-completions \C-x$
  dynamic-complete-history \e\C-i
  glob-complete-word \eg
  glob-expand-word \C-x*
  glob-list-expansions \C-xg
  start-kbd-macro \C-x(
  end-kbd-macro \C-x)
  call-last-kbd-macro \C-xe
  clear-display \e\C-l
  re-read-init-file \C-x\C-r`;

const viCommand = String.raw`
  backward-char h \C-h \C-?
  forward-char l \040
  vi-prev-word b B
  vi-next-word w W
  vi-end-word e E
  vi-char-search f F t T ; ,
  vi-first-print ^
  vi-column |
  vi-match %
  vi-set-mark m
  vi-goto-mark \140
  beginning-of-line 0
  end-of-line $
  vi-arg-digit 1 2 3 4 5 6 7 8 9
  vi-insertion-mode i
  vi-insert-beg I
  vi-append-mode a
  vi-append-eol A
  vi-replace R
  vi-change-char r
  vi-change-case ~
  vi-subst s S
  vi-delete x
  vi-rubout X
  vi-change-to c C
  vi-delete-to d D
  vi-yank-to y Y
  vi-put p P
  vi-undo u
  revert-line U
  vi-redo .
  kill-line \C-k
  previous-history k -
  next-history j +
  vi-fetch-history G
  vi-search / ?
  vi-search-again n N
  vi-yank-arg _
  vi-complete \\ * =
  vi-tilde-expand &
  insert-comment #
  vi-edit-and-execute-command v
  emacs-editing-mode \C-e
  abort \C-g`;

const defaults = {
  emacs: parseBindings(everywhere, inserting, exceptViInsert, emacs),
  viInsert: parseBindings(everywhere, inserting, vi, viInsert),
  viCommand: parseBindings(everywhere, exceptViInsert, vi, viCommand),
};

export function defaultKeymaps(): Record<KeymapName, Keymap> {
  return {
    emacs: new Keymap(defaults.emacs),
    'vi-insert': new Keymap(defaults.viInsert),
    'vi-command': new Keymap(defaults.viCommand),
  };
}
