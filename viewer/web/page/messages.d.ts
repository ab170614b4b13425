// What the viewer and the page's script tell each other. `src/messages.rs` describes each.

export interface Work {
  name: string;
  fragment: string;
  unsaved: boolean;
}

export type ToViewer =
  | { type: "gallery" }
  | { type: "run"; run: unknown; tape: unknown }
  | { type: "link"; fragment: string }
  | { type: "restore"; work: Work }
  | { type: "file" | "saved"; name: string }
  | { type: "notice"; text: string; error: boolean }
  | { type: "theme"; dark: boolean };

export type FromViewer =
  | { type: "choose" }
  | { type: "save"; name: string; what: "program" | "programAs" | "export" }
  | { type: "share"; fragment: string }
  | { type: "reveal"; uri: string; cell: { x: number; y: number } }
  | { type: "keep"; work: Work | null; linked: boolean };
