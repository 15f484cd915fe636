//! SWC attaches comments to positions, so the comments of a removed node are lost unless they are moved.

use swc_core::common::comments::Comments;
use swc_core::common::{BytePos, Span};

use crate::host::Host;

/// Moves the comments around `removed` nodes in front of the node that begins at `to`.
pub fn move_comments(host: &Host, removed: &[Span], to: BytePos) {
    let Some(comments) = host.comments.filter(|_| !removed.is_empty()) else { return };
    let around = removed.iter().flat_map(|span| [comments.take_leading(span.lo), comments.take_trailing(span.hi)]);
    let mut all: Vec<_> = around.chain([comments.take_leading(to)]).flatten().flatten().collect();
    if !all.is_empty() {
        all.sort_by_key(|comment| comment.span.lo);
        comments.add_leading_comments(to, all);
    }
}

/// Moves the comments after a member in front of it, because SWC prints no trailing comments for a method.
pub fn keep_trailing_comments(host: &Host, member: Span) {
    if let Some(comments) = host.comments
        && let Some(trailing) = comments.take_trailing(member.hi)
    {
        comments.add_leading_comments(member.lo, trailing);
    }
}
