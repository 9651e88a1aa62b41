;; Uses Eglot's own commands on main.py, and prints as JSON what a user would see.  -*- lexical-binding: t -*-
(require 'json)

(defun wait-for (what holds)
  (with-timeout (30 (error "Timed out waiting for %s" what))
    (while (not (funcall holds))
      (accept-process-output nil 0.05))))

(defun this-line ()
  (buffer-substring-no-properties (line-beginning-position) (line-end-position)))

;; Batch mode has no command loop and is never idle, so this does what those would.
(defun diagnostics-now ()
  (eglot--signal-textDocument/didChange)
  (flymake-start)
  (flymake-diagnostics))

(find-file "main.py")
(run-hooks 'post-command-hook)
(wait-for "the server" #'eglot-current-server)

(let (seen hover)
  (wait-for "a diagnostic" #'diagnostics-now)
  (let* ((diagnostic (car (flymake-diagnostics)))
         (start (flymake-diagnostic-beg diagnostic)))
    (push (cons 'message (flymake-diagnostic-text diagnostic)) seen)
    (push (cons 'underlined (buffer-substring-no-properties start (flymake-diagnostic-end diagnostic))) seen)
    (goto-char (+ start 2)))

  (cl-letf ((last-nonmenu-event ?\r)
            ((symbol-function 'completing-read) (lambda (_prompt choices &rest _) (caar choices))))
    (eglot-code-actions (point) (point) nil t))
  (push (cons 'fixed (this-line)) seen)
  (wait-for "the fix" (lambda () (not (diagnostics-now))))

  (eglot-hover-eldoc-function (lambda (text &rest _) (setq hover text)))
  (wait-for "the hover" (lambda () hover))
  (push (cons 'hover hover) seen)

  (cl-letf (((symbol-function 'y-or-n-p) #'always))
    (eglot-rename "amount"))
  (save-some-buffers t)

  (goto-char (point-max))
  (insert "order[\"sh")
  (completion-at-point)
  (push (cons 'completed (this-line)) seen)
  (princ (json-encode seen)))
