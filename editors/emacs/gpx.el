;;; gpx.el --- Gammaplex and other two-dimensional languages  -*- lexical-binding: t -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1") (eglot "1.9"))

;;; Commentary:

;; A major mode that keeps a grid whole, and starts gpx-lsp through Eglot.

;;; Code:

(require 'eglot)

(defvar gpx-mode-syntax-table
  (let ((table (make-syntax-table)))
    ;; Brackets and quotes pair with nothing, and a word is what the server takes for one.
    (dolist (symbol (string-to-list "!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~"))
      (modify-syntax-entry symbol "." table))
    table)
  "Syntax table for `gpx-mode'.")

;;;###autoload
(define-derived-mode gpx-mode prog-mode "gpx"
  "Major mode for Gammaplex and other two-dimensional languages."
  (setq-local indent-tabs-mode nil truncate-lines t)
  (electric-indent-local-mode -1)
  (electric-pair-local-mode -1)
  (add-hook 'completion-at-point-functions #'gpx-completion-at-point -10 t)
  (eglot-ensure))

(defun gpx-completion-at-point ()
  "Complete as Eglot does, but take the cells after point for no part of a word."
  (when (eglot-managed-p)
    (save-restriction
      (narrow-to-region (point-min) (point))
      (eglot-completion-at-point))))

(defun gpx--run (kind)
  "Execute the server's code action of this KIND at point."
  (let ((action (car (eglot-code-actions (point) (point) kind))))
    (unless action
      (user-error "This buffer holds no program"))
    (let ((command (plist-get action :command)))
      (jsonrpc-async-request
       (eglot-current-server) :workspace/executeCommand
       (list :command (plist-get command :command) :arguments (plist-get command :arguments))
       :success-fn #'ignore
       :error-fn (lambda (problem) (message "gpx: %s" (plist-get problem :message)))))))

(defun gpx-run ()
  "Run the buffer, saved or not, in the viewer."
  (interactive)
  (gpx--run "source.run.start"))

(defun gpx-run-from-here ()
  "Run the buffer in the viewer, from the cell at point."
  (interactive)
  (gpx--run "source.run.fromHere"))

;;;###autoload
(defun gpx--track-p ()
  "Say whether the buffer is a GPS track, whose extension is also .gpx."
  (and buffer-file-name
       (string-suffix-p ".gpx" buffer-file-name t)
       (looking-at-p "[ \t\r\n]*<\\(\\(\\?xml\\|gpx\\|!DOCTYPE\\)[ \t\r\n>]\\|!--\\(.\\|\n\\)*<gpx\\)")))

;;;###autoload
(progn
  (add-to-list 'auto-mode-alist
               '("\\.\\(gpx\\|gammaplex\\|opx\\|gemooy\\|gamelang\\|grawlix\\)\\'" . gpx-mode))
  (add-to-list 'magic-mode-alist '(gpx--track-p . nxml-mode)))

(add-to-list 'eglot-server-programs '(gpx-mode "gpx-lsp"))

(provide 'gpx)

;;; gpx.el ends here
