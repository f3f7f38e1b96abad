"""Users, their passwords and their credentials."""

import hashlib
import secrets
from datetime import timedelta
from functools import cache
from typing import Annotated, Literal

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError
from pydantic import AfterValidator
from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from loadrules.core.errors import BadValueError, InputError
from loadrules.core.models import Code, Flag, Model, Text
from loadrules.service.records import Credential, Organization, Role, User, now
from loadrules.service.refusals import DeniedError, conflict, not_found
from loadrules.service.store import log

Kind = Literal["token", "cookie", "link"]
LIFETIMES = {"cookie": timedelta(hours=12), "link": timedelta(days=3)}
FIRST_ADMINISTRATOR = "admin"
_PASSWORD_LENGTHS = range(12, 257)
_hasher = PasswordHasher()


def _short(text: str) -> str:
    if not 0 < len(text) <= 200 or not text.isprintable():
        raise BadValueError("It is blank, too long, or more than one line.", "Give up to 200 characters.")
    return text


Name = Annotated[Text, AfterValidator(_short)]


class NewUser(Model):
    name: Name
    """What they sign in as."""
    organization: Name
    """It is created if it is new."""
    role: Annotated[Role, Code]


class UserChange(Model):
    role: Annotated[Role, Code] | None = None
    active: Flag | None = None
    reset: Flag = False
    """Revoke the user's password and credentials, and give a link to set a new password."""


def require(user: User, role: Role) -> None:
    if not user.is_a(role):
        raise DeniedError(403, f"This needs the role of {role}.", "Ask someone who has it.")


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def grant(session: Session, user: User, kind: Kind, label: str = "") -> str:
    """A new secret, which is never shown again."""
    secret, lifetime = secrets.token_urlsafe(32), LIFETIMES.get(kind)
    session.execute(delete(Credential).where(Credential.expires_at < now()))
    expiry = now() + lifetime if lifetime else None
    session.add(Credential(user_id=user.id, kind=kind, digest=_digest(secret), label=label, expires_at=expiry))
    return secret


def holder(session: Session, kind: Kind, secret: str) -> Credential | None:
    found = session.scalar(select(Credential).where(Credential.digest == _digest(secret), Credential.kind == kind))
    return found if found and found.user.active and not (found.expires_at and found.expires_at < now()) else None


def tokens_of(session: Session, user: User) -> list[Credential]:
    own = select(Credential).where(Credential.user_id == user.id, Credential.kind == "token")
    return list(session.scalars(own.order_by(Credential.created_at)))


def new_token(session: Session, user: User, label: str) -> str:
    log(session, user.name, "made a token", detail=label)
    return grant(session, user, "token", label)


def revoke_token(session: Session, user: User, id: str) -> None:
    token = next((token for token in tokens_of(session, user) if token.id == id), None)
    if not token:
        raise not_found("token")
    session.delete(token)
    log(session, user.name, "revoked a token", detail=token.label)


def named(session: Session, name: str) -> User | None:
    return session.scalar(select(User).where(User.name == name.strip().lower())) if name.isprintable() else None


@cache
def _decoy() -> str:
    return _hasher.hash(secrets.token_hex())


def has_password(user: User | None, password: str) -> bool:
    """It takes as long for a name that does not exist."""
    try:
        _hasher.verify((user and user.password_hash) or _decoy(), password.encode(errors="replace"))
    except VerificationError:
        return False
    return bool(user and user.active)


def set_password(session: Session, user: User, password: str) -> None:
    """It signs the user out everywhere, and uses up any link."""
    if len(password) not in _PASSWORD_LENGTHS:
        raise InputError.at(
            "password",
            "It is too short or too long.",
            f"Use {_PASSWORD_LENGTHS[0]} to {_PASSWORD_LENGTHS[-1]} characters.",
        )
    user.password_hash = _hasher.hash(password.encode(errors="replace"))
    session.execute(delete(Credential).where(Credential.user_id == user.id, Credential.kind != "token"))
    log(session, user.name, "set a password")


def add_user(session: Session, by: str, new: NewUser) -> tuple[User, str]:
    """The user, and the secret of the link by which they choose a password."""
    if named(session, new.name):
        raise conflict("That name is taken.", "Choose another.")
    organization = organization_named(session, new.organization) or Organization(name=new.organization)
    session.add(user := User(name=new.name.lower(), role=new.role, organization=organization))
    session.flush()
    log(session, by, "added a user", detail=f"{user.name}, {user.role} of {organization.name}")
    return user, grant(session, user, "link")


def organization_named(session: Session, name: str) -> Organization | None:
    return session.scalar(select(Organization).where(func.lower(Organization.name) == func.lower(name)))


def change_user(session: Session, by: str, user: User, change: UserChange) -> str | None:
    """Gives the secret of a new link, if one was asked for."""
    administrators = select(User.id).where(User.role == "administrator", User.active).order_by(User.id)
    is_last = list(session.scalars(administrators.with_for_update())) == [user.id]
    if is_last and (change.active is False or change.role not in (None, "administrator")):
        raise conflict("That is the last administrator.", "Make another one first.")
    user.role, user.active = change.role or user.role, user.active if change.active is None else change.active
    log(
        session, by, "changed a user", detail=f"{user.name}: {change.model_dump(exclude_defaults=True, warnings=False)}"
    )
    if change.reset or not user.active:
        session.execute(delete(Credential).where(Credential.user_id == user.id))
    if not change.reset:
        return None
    user.password_hash = None
    return grant(session, user, "link")


def first_link(session: Session) -> str | None:
    """While nobody has chosen a password, a fresh link for the first administrator."""
    if session.scalar(select(User.id).where(User.password_hash.is_not(None)).limit(1)):
        return None
    if not (user := named(session, FIRST_ADMINISTRATOR)):
        return add_user(
            session, "the service", NewUser(name=FIRST_ADMINISTRATOR, organization="Staff", role="administrator")
        )[1]
    session.execute(delete(Credential).where(Credential.user_id == user.id, Credential.kind == "link"))
    return grant(session, user, "link")
