;;; test.el --- Drives gpx-lsp with the real Eglot  -*- lexical-binding: t -*-

;;; Code:

(require 'ert)
(require 'gpx)

(defun gpx-test-until (ready)
  "Wait until READY returns non-nil, and return that."
  (let ((deadline (+ (float-time) 60)) result)
    (while (not (setq result (funcall ready)))
      (should (< (float-time) deadline))
      (accept-process-output nil 0.05))
    result))

(defun gpx-test-visit (name text body)
  "Call BODY in a buffer that visits a new file NAME, which holds TEXT."
  (let* ((folder (make-temp-file "gpx" t))
         (file (expand-file-name name folder))
         (eglot-sync-connect 60)
         (eglot-confirm-server-initiated-edits nil))
    (write-region text nil file)
    (switch-to-buffer (find-file-noselect file))
    (unwind-protect
        (progn (run-hooks 'post-command-hook) (funcall body))
      (when (eglot-current-server)
        (eglot-shutdown (eglot-current-server) nil 60))
      (delete-directory folder t))))

(defmacro gpx-test-in (text &rest body)
  "Run BODY in a Gammaplex buffer that holds TEXT, with point in place of its ¦."
  (declare (indent 1))
  `(gpx-test-visit "a.gpx" (string-replace "¦" "" ,text)
                   (lambda ()
                     (should (eglot-managed-p))
                     (goto-char (1+ (string-search "¦" ,text)))
                     ,@body)))

(defun gpx-test-complete (name)
  "Ask for completion at point, and choose the entry that is annotated with NAME."
  (let ((completion-auto-help t))
    (completion-at-point))
  (with-selected-window (get-buffer-window "*Completions*")
    (goto-char (point-min))
    (search-forward (concat " " name))
    (goto-char (1- (match-beginning 0)))
    (choose-completion (list 'mouse-2 (list (selected-window) (point))))))

(ert-deftest gpx-completion-right-after-an-instruction-moves-no-cell ()
  (gpx-test-in "1+7w¦ iRE\n"
    (gpx-test-complete "Multiply")
    (should (equal (buffer-string) "1+7w*iRE\n"))))

(ert-deftest gpx-completion-between-instructions-loses-none ()
  (gpx-test-in "7w¦iRE\n"
    (gpx-test-complete "Multiply")
    (should (equal (buffer-string) "7w*iRE\n"))))

(ert-deftest gpx-completion-follows-the-path-south ()
  (gpx-test-in ">v.\na¦ .\nb .\ncE.\n"
    (gpx-test-complete "GOSUB")
    (should (equal (buffer-string) ">v.\naX.\nbG.\ncE.\n"))))

(ert-deftest gpx-a-finding-shows-and-is-fixed ()
  (gpx-test-in "1¦ 2+iRE\n"
    (gpx-test-until (lambda () (flymake-start) (flymake-diagnostics)))
    (should (string-search "12" (flymake-diagnostic-text (car (flymake-diagnostics (point))))))
    (let ((last-nonmenu-event ?a)
          (completing-read-function (lambda (_prompt actions &rest _) (caar actions))))
      (eglot-code-actions (point) (point) "quickfix" t))
    (should (equal (buffer-string) "1#2+iRE\n"))))

(ert-deftest gpx-hover-has-no-markdown-and-a-jump-is-followed ()
  (gpx-test-in "1#3¦G \n   E \n"
    (let (shown)
      (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown text)))
      (gpx-test-until (lambda () shown))
      (should (string-search "GOTO" shown))
      (should-not (string-match-p "[*`]" shown)))
    (xref-find-definitions (xref-backend-identifier-at-point 'eglot))
    (should (looking-at-p "E"))))

(defvar gpx-test-shown "" "The server's last message for the user.")

(cl-defmethod eglot-handle-notification :after
  (_server (_method (eql window/showMessage)) &key message &allow-other-keys)
  "Keep the MESSAGE."
  (setq gpx-test-shown message))

(ert-deftest gpx-run-reaches-the-viewer ()
  ;; With no display, the viewer's own refusal is the proof that it was started.
  (let ((process-environment (append '("DISPLAY" "WAYLAND_DISPLAY") process-environment)))
    (gpx-test-in "7¦iRE\n"
      (dolist (command '(gpx-run gpx-run-from-here))
        (setq gpx-test-shown "")
        (funcall command)
        (gpx-test-until (lambda () (string-search "no display" gpx-test-shown)))))))

(ert-deftest gpx-a-gps-track-is-left-to-xml ()
  (gpx-test-visit "walk.gpx" "<gpx version=\"1.1\"><trk/></gpx>\n"
                  (lambda () (should (eq major-mode 'nxml-mode)))))

;;; test.el ends here
