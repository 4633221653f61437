/** An element, or text with its entities as they were written, whose `tag` is empty. */
export interface MarkupNode {
  readonly tag: string;
  readonly attributes: string;
  readonly children: MarkupNode[];
  readonly text: string;
}

/** Reads the small, well-formed fragments that Temml and Plotly write, without the cost of loading a DOM. */
export function parseMarkup(markup: string): MarkupNode {
  const open: MarkupNode[] = [{ tag: "root", attributes: "", children: [], text: "" }];
  const token = /<(\/?)(\w+)((?:[^>"]|"[^"]*")*)>|([^<]+|<)/g;
  for (const [, closing, tag = "", attributes = "", text = ""] of markup.matchAll(token)) {
    if (closing) {
      if (open.length > 1) open.pop();
      continue;
    }
    const node: MarkupNode = { tag, attributes, children: [], text };
    open[open.length - 1].children.push(node);
    if (tag !== "" && tag !== "br" && !attributes.endsWith("/")) open.push(node);
  }
  return open[0];
}

export function attributeOf({ attributes }: MarkupNode, name: string): string | undefined {
  for (const [, key, value] of attributes.matchAll(/([\w:-]+)="([^"]*)"/g)) if (key === name) return value;
  return undefined;
}

/** A property of the node's `style`, or else its attribute of that name. */
export function styleOf(node: MarkupNode, name: string): string | undefined {
  const declarations = (attributeOf(node, "style") ?? "").split(";").map((declaration) => declaration.split(":"));
  return declarations.findLast(([key]) => key.trim() === name)?.[1].trim() ?? attributeOf(node, name);
}
