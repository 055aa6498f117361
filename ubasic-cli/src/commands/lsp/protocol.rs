//! What the server reads of the protocol's messages. A crate with all its types would add a sixth to the build.

use std::path::PathBuf;

use lsp_server::{ErrorCode, ResponseError};
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::Value;

use super::{
    client::Client,
    lines::{Position, Range},
    uri,
};

pub struct Refusal(pub ResponseError);

impl Refusal {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self(ResponseError { code: code as i32, message: message.into(), data: None })
    }
}

/// The request is sound, and cannot be met.
impl From<anyhow::Error> for Refusal {
    fn from(error: anyhow::Error) -> Self {
        Self::new(ErrorCode::RequestFailed, format!("{error:#}"))
    }
}

pub fn parameters<T: DeserializeOwned>(params: Value) -> Result<T, Refusal> {
    serde_json::from_value(params).map_err(|error| Refusal::new(ErrorCode::InvalidParams, error.to_string()))
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Initialize {
    root_uri: Option<String>,
    workspace_folders: Option<Vec<Named>>,
    #[serde(default)]
    capabilities: Value,
    #[serde(default)]
    client_info: Value,
}

impl Initialize {
    pub fn roots(&self) -> Vec<PathBuf> {
        let folders = self.workspace_folders.iter().flatten().map(|folder| &folder.uri);
        folders.chain(&self.root_uri).filter_map(|root| uri::to_path(root)).collect()
    }

    pub fn client(&self) -> Client {
        Client::new(&self.capabilities, self.client_info["name"].as_str())
    }
}

/// The parameters of `didChangeWorkspaceFolders`.
#[derive(Deserialize)]
pub struct ChangedFolders {
    event: FolderEvent,
}

#[derive(Deserialize)]
struct FolderEvent {
    added: Vec<Named>,
    removed: Vec<Named>,
}

impl ChangedFolders {
    pub fn apply_to(self, roots: &mut Vec<PathBuf>) {
        let [added, removed] = [self.event.added, self.event.removed]
            .map(|folders| Vec::from_iter(folders.iter().filter_map(|folder| uri::to_path(&folder.uri))));
        roots.retain(|root| !removed.contains(root));
        roots.extend(added);
    }
}

/// A document or a folder.
#[derive(Deserialize)]
pub struct Named {
    pub uri: String,
    pub version: Option<i32>,
    /// Only a document that is opened has it.
    #[serde(default)]
    pub text: String,
}

/// The parameters of what concerns a whole document.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Whole {
    pub text_document: Named,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Changed {
    pub text_document: Named,
    pub content_changes: Vec<Change>,
}

#[derive(Deserialize)]
pub struct Change {
    /// Without it, all is replaced.
    pub range: Option<Range>,
    pub text: String,
}

/// The parameters of a request about a place.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Pointed {
    pub text_document: Named,
    pub position: Position,
    #[serde(default)]
    pub new_name: String,
    #[serde(default)]
    context: Value,
}

impl Pointed {
    pub fn wants_declaration(&self) -> bool {
        self.context["includeDeclaration"] != false
    }
}
